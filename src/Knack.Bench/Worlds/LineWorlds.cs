using Knack.Bench.Cells.Line;

namespace Knack.Bench.Worlds;

/// <summary>Jobs of a production line: with arguments, with counts, decades and choices, and against the clock.</summary>
internal static class LineWorlds
{
    public static IReadOnlyList<WorldKind> All { get; } =
    [
        WorldKind.Coded("slot", "a slide to a slot that is given as an argument", seed => new Slot(seed)),
        WorldKind.Coded("slot-metres", "the same, seen in other units; one slot was taught", seed => new SlotInMetres(seed)),
        WorldKind.Coded("tray", "a blind reach to a pocket that is given by its number", seed => new Tray(seed)),
        WorldKind.Coded("chutes", "a switch with three choices must suit the bin that is named", seed => new Chutes(seed)),
        WorldKind.Coded("products", "each product that is named needs its own jaw and force", seed => new Products(seed)),
        WorldKind.Coded("filling", "a can is filled to the grams that are ordered", seed => new Filling(seed)),
        WorldKind.Coded("stiffness", "a parameter that spans four decades", seed => new Stiffness(seed)),
        WorldKind.Coded("tapping", "a count of taps, a choice of tool and a choice of die", seed => new Tapping(seed)),
        WorldKind.Coded("misplaced", "the goal of a taught motion is 3 cm off", seed => new Misplaced(seed)),
        WorldKind.Coded("slow-grasp", "a grasp takes 4 s ÷ speed, and fails above 0.8", seed => new SlowGrasp(seed)),
        WorldKind.Coded("transfer", "two speeds, each with a soft limit", seed => new Transfer(seed)),
        WorldKind.Coded("sealing", "more power allows a shorter dwell, which follows the film", seed => new Sealing(seed)),
    ];
}
