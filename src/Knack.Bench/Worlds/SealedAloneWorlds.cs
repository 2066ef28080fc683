using Knack.Bench.Cells;
using Knack.Bench.Cells.SealedAlone;

namespace Knack.Bench.Worlds;

/// <summary>Jobs for play without resets, written from the manual, and frozen before any learner had played them.</summary>
internal static class SealedAloneWorlds
{
    private static readonly (string Name, string Summary, Func<long, CodedCell> Create)[] Jobs =
    [
        ("flange-nut", "a nut runner picks a nut from a pad", seed => new FlangeNut(seed)),
        ("stock-drawer", "a blank is taken from a drawer", seed => new StockDrawer(seed)),
        ("gasket-lift", "a suction head lifts a gasket", seed => new GasketLift(seed)),
        ("bush-press", "a press seats a bush", seed => new BushPress(seed)),
        ("carrier-strip", "a pilot pin enters a strip", seed => new CarrierStrip(seed)),
        ("keyed-hub", "a hub slides onto a keyed shaft", seed => new KeyedHub(seed)),
        ("carton-clamp", "a clamp lifts a carton", seed => new CartonClamp(seed)),
        ("sawn-billet", "a gripper takes a billet from a block", seed => new SawnBillet(seed)),
    ];

    /// <summary>With <c>undo</c>.</summary>
    public static IReadOnlyList<WorldKind> Alone { get; } =
    [
        .. Jobs.Select(job => WorldKind.Of($"{job.Name}-alone", job.Summary,
            seed => ResetFreeWorlds.WithUndo(WorldKind.Coded(job.Name, job.Summary, job.Create), seed))),
    ];

    /// <summary>The same cells and faults, with a reset before each rollout.</summary>
    public static IReadOnlyList<WorldKind> Tended { get; } =
        [.. Jobs.Select(job => WorldKind.Coded($"{job.Name}-tended", job.Summary, seed => WithoutFreeStarts(job.Create(seed))))];

    private static CodedCell WithoutFreeStarts(CodedCell cell)
    {
        cell.FaultsScatter = false;
        return cell;
    }
}
