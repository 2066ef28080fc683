using Knack.Bench.Cells.Shop;

namespace Knack.Bench.Worlds;

/// <summary>Jobs from manufacturing and the laboratory, whose laws are written as code.</summary>
internal static class ShopWorlds
{
    public static IReadOnlyList<WorldKind> All { get; } =
    [
        WorldKind.Coded("die", "a block in any of 24 orientations, seen by two cameras", seed => new Die(seed)),
        WorldKind.Coded("unstack", "blanks cling together, and come off at random", seed => new Unstack(seed)),
        WorldKind.Coded("singulate", "a sweep parts two parts only across their axis", seed => new Singulate(seed)),
        WorldKind.Coded("peg-hole", "peg and hole both vary, and only their difference matters", seed => new PegHole(seed)),
        WorldKind.Coded("thread", "a screw's height repeats, and no period is declared", seed => new ScrewThread(seed)),
        WorldKind.Coded("variants", "each of four housings has its bore at its own offset", seed => new Variants(seed)),
        WorldKind.Coded("glue", "pressure and speed must suit each other and the temperature", seed => new Glue(seed)),
        WorldKind.Coded("pivot", "a turntable moves the part that it turns", seed => new Pivot(seed)),
        WorldKind.Coded("machine-door", "an unseen latch springs back unless a pull follows", seed => new MachineDoor(seed)),
        WorldKind.Coded("dose", "a chute starts slowly, and batches flow differently", seed => new Dose(seed)),
        WorldKind.Coded("focus", "one image does not tell on which side the focus lies", seed => new Focus(seed)),
        WorldKind.Coded("hot-block", "a sample lags behind the block that heats it", seed => new HotBlock(seed)),
    ];
}
