using Knack.Bench.Cells.SealedLine;

namespace Knack.Bench.Worlds;

/// <summary>
/// Unseen jobs from a production line. The first five take arguments, and the last five are to be made quicker.
/// </summary>
internal static class SealedLineWorlds
{
    public static IReadOnlyList<WorldKind> All { get; } =
    [
        WorldKind.Coded("guide-rails", "a conveyor's rails are set for a given width", seed => new GuideRails(seed)),
        WorldKind.Coded("label-spot", "a label goes on a given spot of a box", seed => new LabelSpot(seed)),
        WorldKind.Coded("bolt-kit", "a kit gets a given number of bolts", seed => new BoltKit(seed)),
        WorldKind.Coded("wire-crimp", "a terminal is crimped to a given wire", seed => new WireCrimp(seed)),
        WorldKind.Coded("can-fill", "a can gets a given volume of a given product", seed => new CanFill(seed)),
        WorldKind.Coded("suction-lift", "suction cups lift a panel, against the clock", seed => new SuctionLift(seed)),
        WorldKind.Coded("bush-press", "a bush is pressed in, against the clock", seed => new BushPress(seed)),
        WorldKind.Coded("rack-hoist", "a rack is carried to a tank, against the clock", seed => new RackHoist(seed)),
        WorldKind.Coded("pouch-seal", "a pouch of a given film is sealed, against the clock", seed => new PouchSeal(seed)),
        WorldKind.Coded("peck-drill", "a hole of a given depth is drilled, against the clock", seed => new PeckDrill(seed)),
    ];
}
