using Knack.Bench.Cells.Fresh;

namespace Knack.Bench.Worlds;

/// <summary>Further jobs written from the manual alone. Do not read or play them until the design is fixed.</summary>
internal static class FreshWorlds
{
    private const string Summary = "a fresh sealed job";

    public static IReadOnlyList<WorldKind> All { get; } =
    [
        WorldKind.Coded("fresh-1", Summary, seed => new Fresh01(seed)),
        WorldKind.Coded("fresh-2", Summary, seed => new Fresh02(seed)),
        WorldKind.Coded("fresh-3", Summary, seed => new Fresh03(seed)),
        WorldKind.Coded("fresh-4", Summary, seed => new Fresh04(seed)),
        WorldKind.Coded("fresh-5", Summary, seed => new Fresh05(seed)),
        WorldKind.Coded("fresh-6", Summary, seed => new Fresh06(seed)),
        WorldKind.Coded("fresh-7", Summary, seed => new Fresh07(seed)),
        WorldKind.Coded("fresh-8", Summary, seed => new Fresh08(seed)),
        WorldKind.Coded("fresh-9", Summary, seed => new Fresh09(seed)),
        WorldKind.Coded("fresh-10", Summary, seed => new Fresh10(seed)),
        WorldKind.Coded("fresh-11", Summary, seed => new Fresh11(seed)),
        WorldKind.Coded("fresh-12", Summary, seed => new Fresh12(seed)),
        WorldKind.Coded("fresh-13", Summary, seed => new Fresh13(seed)),
        WorldKind.Coded("fresh-14", Summary, seed => new Fresh14(seed)),
        WorldKind.Coded("fresh-15", Summary, seed => new Fresh15(seed)),
        WorldKind.Coded("fresh-16", Summary, seed => new Fresh16(seed)),
        WorldKind.Coded("fresh-17", Summary, seed => new Fresh17(seed)),
        WorldKind.Coded("fresh-18", Summary, seed => new Fresh18(seed)),
        WorldKind.Coded("fresh-19", Summary, seed => new Fresh19(seed)),
        WorldKind.Coded("fresh-20", Summary, seed => new Fresh20(seed)),
    ];
}
