namespace Knack.Bench.Cells.Line;

/// <summary>An insertion works within a factor of two of a stiffness that may lie anywhere in four decades.</summary>
internal sealed class Stiffness : CodedCell
{
    private readonly double best;

    public Stiffness(long seed)
        : base(seed)
    {
        Idle = 0;
        MaxReadings = 1;
        best = Math.Pow(10, Laws.Uniform(0.3, 3.7));
        BasicParameters = [new("stiffness", 1, 10_000) { IsLogarithmic = true }];
    }

    protected override void Scatter()
    {
    }

    protected override bool Works() => Math.Abs(Math.Log2(Sent("stiffness") / best)) < 1;

    protected override void Expert(CellRun run) => run.Try(best);
}
