namespace Knack.Bench.Cells.SealedLine;

/// <summary>A hole is drilled to a given depth in a casting. A high feed overloads the drill, and a long peck clogs it.</summary>
internal sealed class PeckDrill : CodedCell
{
    private const double Tolerance = 0.8, TaughtDepth = 20, HardnessSpread = 0.07, ChipSpread = 0.05;

    private readonly double standoff;
    private readonly double stallingFeed;
    private readonly double longestPeck;
    private readonly double probeZero;
    private double top;
    private double hardness;
    private double chips;

    public PeckDrill(long seed)
        : base(seed)
    {
        standoff = Laws.Uniform(3, 5);
        stallingFeed = Laws.Uniform(4, 7);
        longestPeck = Laws.Uniform(9, 13);
        probeZero = Laws.Uniform(40, 60);
        Arguments = [new("depth", 12, 28) { Taught = TaughtDepth }];
        BasicParameters =
        [
            new("travel", 10, 40) { Taught = TaughtDepth + standoff, Follows = "depth" },
            new("feed", 1, 10) { Taught = 2 },
            new("pecks", 1, 8) { Step = 1, Taught = 6 },
            new("dwell", 0, 2) { Taught = 1 },
        ];
        WorksIn = Taught;
        MaxReadings = 2;
        Minimise = PlayObjective.Time;
        AddMeasures("probe", [new("top")], () => [probeZero + top + Noise(0.05)]);
    }

    protected override void Scatter()
    {
        top = Luck.Uniform(-2, 2);
        hardness = 1 + Noise(HardnessSpread);
        chips = 1 + Noise(ChipSpread);
    }

    protected override void Prepare(string state) => top = Noise(0.05);

    protected override bool Works()
    {
        double depth = Sent("travel") - standoff + top;
        bool isClear = chips * depth / Sent("pecks") < longestPeck;
        bool keepsTurning = hardness * Sent("feed") < stallingFeed;
        return isClear && keepsTurning && Math.Abs(depth - Told["depth"].Number) < Tolerance;
    }

    protected override double Seconds(string name) =>
        name == Basic ? 1 + Sent("travel") / Sent("feed") + 0.6 * (Sent("pecks") - 1) + Sent("dwell") : 1;

    protected override void Expert(CellRun run)
    {
        double depth = run.Arguments["depth"].Number;
        double height = run.ReadNumbers("probe")["top"] - probeZero;
        double feed = stallingFeed / (1 + 2.1 * HardnessSpread);
        double pecks = Math.Ceiling(depth * (1 + 1.8 * ChipSpread) / longestPeck);
        run.Try(depth + standoff - height, feed, pecks, 0);
    }
}
