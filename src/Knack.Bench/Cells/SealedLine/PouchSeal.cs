namespace Knack.Bench.Cells.SealedLine;

/// <summary>Hot jaws seal a pouch. The film must melt inside without scorching outside, and set before the jaws let go.</summary>
internal sealed class PouchSeal : CodedCell
{
    private const double Room = 22, SetPoint = 80, JawSpread = 2, GaugeSpread = 0.04, BlowerDelay = 0.3, BlowerRate = 2.5;

    private readonly double melting;
    private readonly double scorching;
    private readonly double lightLag;
    private readonly double heavyLag;
    private readonly double coolingLag;
    private double jawError;
    private double gauge;

    public PouchSeal(long seed)
        : base(seed)
    {
        melting = Laws.Uniform(112, 126);
        scorching = Laws.Uniform(165, 190);
        lightLag = Laws.Uniform(0.45, 0.65);
        heavyLag = lightLag * Laws.Uniform(1.5, 1.9);
        coolingLag = Laws.Uniform(1, 1.8);
        Arguments = [Parameter.OfChoices("film", ["light", "heavy"])];
        BasicParameters =
        [
            new("temperature", 120, 210) { Step = 1, Taught = 145 },
            new("dwell", 0.2, 5) { Taught = 4 },
            new("cooling", 0, 4) { Taught = 3 },
            Parameter.OfChoices("blower", ["off", "on"]) with { Taught = 0 },
        ];
        MaxReadings = 2;
        Minimise = PlayObjective.Time;
        AddMeasures("pyrometer", [new("jaw-error")], () => [jawError + Noise(0.5)]);
    }

    private bool IsBlowing => Sent("blower") > 0.5;

    protected override void Scatter()
    {
        jawError = Noise(JawSpread);
        gauge = 1 + Noise(GaugeSpread);
    }

    protected override bool Works()
    {
        double jaw = Sent("temperature") + jawError;
        double inside = Heated(jaw, Sent("dwell"), LagOf(Told) * gauge);
        double rate = (IsBlowing ? BlowerRate : 1) / coolingLag;
        double released = Room + (inside - Room) * Math.Exp(-rate * Sent("cooling"));
        return jaw < scorching && inside > melting && released < SetPoint;
    }

    protected override double Seconds(string name) =>
        name == Basic ? 0.9 + Sent("dwell") + Sent("cooling") + (IsBlowing ? BlowerDelay : 0) : 1;

    protected override void Expert(CellRun run)
    {
        double jaw = Math.Floor(scorching - 2.5 * JawSpread);
        double lag = LagOf(run.Arguments);
        double dwell = 1.115 * lag * Math.Log((jaw - Room) / (jaw - melting));
        double hottest = Heated(jaw, dwell, lag) + 8;
        double still = coolingLag * Math.Log((hottest - Room) / (SetPoint - Room));
        bool blows = BlowerDelay + still / BlowerRate < still;
        run.Try(jaw, dwell, blows ? still / BlowerRate : still, blows ? 1 : 0);
    }

    private static double Heated(double jaw, double dwell, double lag) => jaw - (jaw - Room) * Math.Exp(-dwell / lag);

    private double LagOf(IReadOnlyDictionary<string, ArgumentValue> arguments) =>
        arguments["film"].Choice == "heavy" ? heavyLag : lightLag;
}
