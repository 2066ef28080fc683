using Knack.Bench.Cells.Faulty;

namespace Knack.Bench.Worlds;

/// <summary>Jobs that cannot reach their target, each for one known cause. Their names do not give it away.</summary>
internal static class FaultyWorlds
{
    private const string Summary = "a job that cannot reach its target";

    public static IReadOnlyList<WorldKind> All { get; } =
    [
        WorldKind.Coded("faulty-1", Summary, seed => new Faulty01(seed)),
        WorldKind.Coded("faulty-2", Summary, seed => new Faulty02(seed)),
        WorldKind.Coded("faulty-3", Summary, seed => new Faulty03(seed)),
        WorldKind.Coded("faulty-4", Summary, seed => new Faulty04(seed)),
        WorldKind.Coded("faulty-5", Summary, seed => new Faulty05(seed)),
        WorldKind.Coded("faulty-6", Summary, seed => new Faulty06(seed)),
        WorldKind.Coded("faulty-7", Summary, seed => new Faulty07(seed)),
        WorldKind.Coded("faulty-8", Summary, seed => new Faulty08(seed)),
        WorldKind.Coded("faulty-9", Summary, seed => new Faulty09(seed)),
        WorldKind.Coded("faulty-10", Summary, seed => new Faulty10(seed)),
        WorldKind.Coded("faulty-11", Summary, seed => new Faulty11(seed)),
        WorldKind.Coded("faulty-12", Summary, seed => new Faulty12(seed)),
        WorldKind.Coded("faulty-13", Summary, seed => new Faulty13(seed)),
        WorldKind.Coded("faulty-14", Summary, seed => new Faulty14(seed)),
        WorldKind.Coded("faulty-15", Summary, seed => new Faulty15(seed)),
        WorldKind.Coded("faulty-16", Summary, seed => new Faulty16(seed)),
        WorldKind.Coded("faulty-17", Summary, seed => new Faulty17(seed)),
        WorldKind.Coded("faulty-18", Summary, seed => new Faulty18(seed)),
        WorldKind.Coded("faulty-19", Summary, seed => new Faulty19(seed)),
        WorldKind.Coded("faulty-20", Summary, seed => new Faulty20(seed)),
    ];
}
