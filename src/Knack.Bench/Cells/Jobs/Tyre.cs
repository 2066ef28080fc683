namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A station caps the valve of a tyre, whose pressure must suit its type. A reader names which of three types it is. The robot
/// can fill or vent for a chosen time. The flow follows the difference in pressure, and a large tyre takes longer.
/// </summary>
internal sealed class Tyre : CodedCell
{
    private const int Types = 3;
    private const double ToleranceBar = 0.1, GaugeNoiseBar = 0.015, LeastStartBar = 1, MostStartBar = 3.8;
    private const double MaxSeconds = 10, FlowNoiseShare = 0.04, MisreadChance = 0.01;
    private const double LeakChance = 0.08, LeakyFlowShare = 0.5;

    private readonly double[] wantedBar;
    private readonly double[] lagSeconds;
    private readonly double supplyBar;
    private int type;
    private double bar;

    public Tyre(long seed)
        : base(seed)
    {
        Idle = 1;
        Fault = 0.01;
        Miss = 0.01;
        wantedBar = [Laws.Uniform(2, 2.2), Laws.Uniform(2.45, 2.65), Laws.Uniform(2.9, 3.2)];
        lagSeconds = [Laws.Uniform(12, 15), Laws.Uniform(16, 19), Laws.Uniform(21, 25)];
        supplyBar = Laws.Uniform(7, 9);
        AddStates("reader", Types, () => Luck.Misread(type, Types, MisreadChance));
        AddMeasures("gauge", [new("bar")], () => [bar + Noise(GaugeNoiseBar)]);
        AddBehaviour("fill", seconds => Flow(seconds, supplyBar), new("seconds", 0, MaxSeconds));
        AddBehaviour("vent", seconds => Flow(seconds, 0), new("seconds", 0, MaxSeconds));
    }

    protected override void Scatter()
    {
        type = Luck.Next(Types);
        bar = Luck.Uniform(LeastStartBar, MostStartBar);
    }

    protected override bool Works() => Math.Abs(bar - wantedBar[type]) < ToleranceBar;

    protected override void Expert(CellRun run)
    {
        int seenType = run.ReadState("reader");
        double aimBar = wantedBar[seenType];
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            double seenBar = run.ReadNumbers("gauge")["bar"];
            if (Math.Abs(seenBar - aimBar) < ToleranceBar / 2)
            {
                break;
            }

            bool isLow = seenBar < aimBar;
            double sourceBar = isLow ? supplyBar : 0;
            double seconds = lagSeconds[seenType] * Math.Log((sourceBar - seenBar) / (sourceBar - aimBar));
            run.Act(isLow ? "fill" : "vent", Math.Min(seconds, MaxSeconds));
        }

        run.Try();
    }

    private void Flow(double seconds, double sourceBar)
    {
        // The chuck now and then sits askew on the valve, and then passes less air.
        double flowShare = Luck.Chance(LeakChance) ? LeakyFlowShare : 1 + Noise(FlowNoiseShare);
        bar = sourceBar + (bar - sourceBar) * Math.Exp(-flowShare * seconds / lagSeconds[type]);
    }
}
