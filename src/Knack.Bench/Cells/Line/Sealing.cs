namespace Knack.Bench.Cells.Line;

/// <summary>
/// A seam needs more heat the thicker the film that the caller names, and burns with three times as much. The heat grows with the
/// dwell and with the power. It was taught at low power, with a dwell to spare.
/// </summary>
internal sealed class Sealing : CodedCell
{
    private readonly double heatPerMicron;

    public Sealing(long seed)
        : base(seed)
    {
        Idle = 1;
        MaxReadings = 1;
        WorksIn = Taught;
        Minimise = PlayObjective.Time;
        heatPerMicron = Laws.Uniform(0.012, 0.016);
        Arguments = [new("microns", 50, 120) { Taught = 80 }];
        BasicParameters = [new("dwell", 0.5, 10) { Taught = 6, Follows = "microns" }, new("power", 0.2, 0.8) { Taught = 0.35 }];
    }

    protected override void Scatter()
    {
    }

    protected override void Prepare(string state)
    {
    }

    protected override bool Works() =>
        Sent("dwell") * Sent("power") / (heatPerMicron * Told["microns"].Number) * Luck.Gauss(1, 0.03) is > 1 and < 3;

    protected override double Seconds(string name) => name == Basic ? 0.5 + Sent("dwell") : 1;

    protected override void Expert(CellRun run) => run.Try(1.1 * heatPerMicron * run.Arguments["microns"].Number / 0.8, 0.8);
}
