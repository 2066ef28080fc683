using Knack.Bench.Cells;
using Knack.Bench.Cells.SealedOffsets;

namespace Knack.Bench.Worlds;

/// <summary>Taught motions whose parameters must follow a sensor. They judge the learner, so it is never tuned on them.</summary>
internal static class SealedOffsetCells
{
    public static IReadOnlyList<(string Name, Func<long, CodedCell> Create)> All { get; } =
    [
        ("pick-casting", seed => new PickCasting(seed)),
        ("drive-screw", seed => new DriveScrew(seed)),
        ("lift-blank", seed => new LiftBlank(seed)),
        ("draw-plasma", seed => new DrawPlasma(seed)),
        ("cut-broccoli", seed => new CutBroccoli(seed)),
        ("socket-valve", seed => new SocketValve(seed)),
        ("seal-flange", seed => new SealFlange(seed)),
        ("load-microplate", seed => new LoadMicroplate(seed)),
    ];
}
