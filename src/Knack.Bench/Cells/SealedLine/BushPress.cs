namespace Knack.Bench.Cells.SealedLine;

/// <summary>
/// A ram nears a bush quickly and presses it in slowly. The bush must sit square, and it galls if it is hurried.
/// </summary>
internal sealed class BushPress : CodedCell
{
    private const double Length = 15, HeightSpread = 0.5, FitSpread = 0.07, MostRapid = 200;

    private readonly double contact;
    private readonly double braking;
    private readonly double gallingFeed;
    private readonly double askewShare;
    private bool isAskew;
    private double height;
    private double fit;

    public BushPress(long seed)
        : base(seed)
    {
        contact = Laws.Uniform(75, 92);
        braking = Laws.Uniform(1200, 2200);
        gallingFeed = Laws.Uniform(9, 16);
        askewShare = Laws.Uniform(0.2, 0.3);
        BasicParameters =
        [
            new("rapid", 20, MostRapid) { Taught = 50 },
            new("changeover", 40, 100) { Taught = 60 },
            new("feed", 2, 25) { Taught = 4 },
        ];
        WorksIn = Taught;
        MaxReadings = 3;
        Minimise = PlayObjective.Time;
        AddBehaviour("square-up", () => isAskew = false);
        AddStates("beam", 2, () => isAskew ^ Luck.Chance(0.01) ? 1 : 0);
    }

    protected override void Scatter()
    {
        isAskew = Luck.Chance(askewShare);
        height = Noise(HeightSpread);
        fit = 1 + Noise(FitSpread);
    }

    protected override void Prepare(string state) => isAskew = false;

    protected override bool Works()
    {
        bool hasSlowed = Sent("changeover") + Overrun(Sent("rapid"), Sent("feed")) < contact - height;
        return !isAskew && hasSlowed && Sent("feed") * fit < gallingFeed;
    }

    protected override double Seconds(string name) => name switch
    {
        Basic => Duration(Sent("rapid"), Sent("changeover"), Sent("feed")),
        "square-up" => 0.7,
        _ => 1,
    };

    protected override void Expert(CellRun run)
    {
        double feed = gallingFeed / (1 + 2.4 * FitSpread);
        double changeover = contact - 2.8 * HeightSpread - Overrun(MostRapid, feed);
        run.Act("square-up");
        run.Try(MostRapid, changeover, feed);
    }

    private double Overrun(double rapid, double feed) => Math.Max(0, rapid * rapid - feed * feed) / (2 * braking);

    private double Duration(double rapid, double changeover, double feed)
    {
        double approach = changeover / rapid + Math.Abs(rapid - feed) / braking;
        double rest = Math.Max(0, contact + Length - changeover - Overrun(rapid, feed));
        return 1 + approach + rest / feed;
    }
}
