using Knack.Bench.Cells.Sealed;

namespace Knack.Bench.Worlds;

/// <summary>Jobs written from the manual alone. They stand for unseen jobs only while nobody reads them.</summary>
internal static class SealedWorlds
{
    private const string Summary = "a sealed job";

    public static IReadOnlyList<WorldKind> All { get; } =
    [
        WorldKind.Coded("sealed-1", Summary, seed => new Sealed01(seed)),
        WorldKind.Coded("sealed-2", Summary, seed => new Sealed02(seed)),
        WorldKind.Coded("sealed-3", Summary, seed => new Sealed03(seed)),
        WorldKind.Coded("sealed-4", Summary, seed => new Sealed04(seed)),
        WorldKind.Coded("sealed-5", Summary, seed => new Sealed05(seed)),
        WorldKind.Coded("sealed-6", Summary, seed => new Sealed06(seed)),
        WorldKind.Coded("sealed-7", Summary, seed => new Sealed07(seed)),
        WorldKind.Coded("sealed-8", Summary, seed => new Sealed08(seed)),
        WorldKind.Coded("sealed-9", Summary, seed => new Sealed09(seed)),
        WorldKind.Coded("sealed-10", Summary, seed => new Sealed10(seed)),
        WorldKind.Coded("sealed-11", Summary, seed => new Sealed11(seed)),
        WorldKind.Coded("sealed-12", Summary, seed => new Sealed12(seed)),
        WorldKind.Coded("sealed-13", Summary, seed => new Sealed13(seed)),
        WorldKind.Coded("sealed-14", Summary, seed => new Sealed14(seed)),
        WorldKind.Coded("sealed-15", Summary, seed => new Sealed15(seed)),
        WorldKind.Coded("sealed-16", Summary, seed => new Sealed16(seed)),
        WorldKind.Coded("sealed-17", Summary, seed => new Sealed17(seed)),
        WorldKind.Coded("sealed-18", Summary, seed => new Sealed18(seed)),
        WorldKind.Coded("sealed-19", Summary, seed => new Sealed19(seed)),
        WorldKind.Coded("sealed-20", Summary, seed => new Sealed20(seed)),
    ];
}
