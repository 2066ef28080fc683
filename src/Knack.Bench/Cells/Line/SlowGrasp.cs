namespace Knack.Bench.Cells.Line;

/// <summary>A grasp takes 4 s ÷ speed. It was taught at 0.2 and fails above 0.8, so the best possible run takes 5 s.</summary>
internal sealed class SlowGrasp : CodedCell
{
    private const double Fastest = 0.8;

    public SlowGrasp(long seed)
        : base(seed)
    {
        Idle = 1;
        MaxReadings = 1;
        WorksIn = Taught;
        Minimise = PlayObjective.Time;
        BasicParameters = [new("speed", 0.05, 1) { Taught = 0.2 }];
    }

    protected override void Scatter()
    {
    }

    protected override void Prepare(string state)
    {
    }

    protected override bool Works() => Sent("speed") <= Fastest;

    protected override double Seconds(string name) => name == Basic ? 4 / Sent("speed") : 1;

    protected override void Expert(CellRun run) => run.Try(Fastest);
}
