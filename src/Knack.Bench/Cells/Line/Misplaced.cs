using System.Numerics;
using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Line;

/// <summary>
/// A taught motion ends 3 cm from a nest, in some direction, and works within 1.5 cm. The parameters are those that a
/// <c>vary</c> of 5 cm in x and y gives it.
/// </summary>
internal sealed class Misplaced : CodedCell
{
    private const double Shift = 0.05;

    private readonly Complex nest;

    public Misplaced(long seed)
        : base(seed)
    {
        Idle = 0;
        MaxReadings = 1;
        nest = 0.03 * Turned(Laws.Uniform(0, 360));
        BasicParameters = [new("goal_x", -Shift, Shift) { Taught = 0 }, new("goal_y", -Shift, Shift) { Taught = 0 }];
    }

    protected override void Scatter()
    {
    }

    protected override bool Works() => (new Complex(Sent("goal_x"), Sent("goal_y")) + Jitter(0.001) - nest).Magnitude < 0.015;

    protected override void Expert(CellRun run) => run.Try(nest.Real, nest.Imaginary);
}
