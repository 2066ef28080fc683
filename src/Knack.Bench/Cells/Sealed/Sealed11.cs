namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A blind bore goes on to its finishing brush only if it is to size at the mouth and at the bottom. The robot can hone with
/// full strokes, or with short strokes at the bottom, and an air gauge measures both ends. Metal that is gone cannot be put
/// back.
/// </summary>
internal sealed class Sealed11 : CodedCell
{
    private const double ToleranceMicrons = 5, GaugeNoiseMicrons = 0.5;
    private const double LeastStockMicrons = 2, MostStockMicrons = 40, MostTaperMicrons = 14;
    private const double LongestFullSeconds = 30, LongestShortSeconds = 15;
    private const double HardnessSpreadShare = 0.12, CutNoiseShare = 0.03, FullBottomShare = 0.9, ShortMouthShare = 0.1;
    private const double OilCelsius = 24, OilNoiseCelsius = 1;

    private readonly double fullMicronsPerSecond;
    private readonly double shortMicronsPerSecond;

    private double mouthMicrons;
    private double bottomMicrons;
    private double softness;

    public Sealed11(long seed)
        : base(seed)
    {
        Fault = 0.015;
        Miss = 0.015;
        Idle = 3;
        fullMicronsPerSecond = Laws.Uniform(1.3, 2);
        shortMicronsPerSecond = Laws.Uniform(1.4, 2.2);

        AddBehaviour("full", HoneAll, new("seconds", 0, LongestFullSeconds));
        AddBehaviour("short", HoneBottom, new("seconds", 0, LongestShortSeconds));
        AddMeasures("gauge", [new("mouth"), new("bottom"), new("oil")], Gauge);
    }

    protected override void Scatter()
    {
        mouthMicrons = -Luck.Uniform(LeastStockMicrons, MostStockMicrons);
        bottomMicrons = mouthMicrons - Luck.Uniform(0, MostTaperMicrons);
        softness = 1 + Luck.Uniform(-HardnessSpreadShare, HardnessSpreadShare);
    }

    protected override bool Works() => Math.Abs(mouthMicrons) < ToleranceMicrons && Math.Abs(bottomMicrons) < ToleranceMicrons;

    protected override void Expert(CellRun run)
    {
        const double CautiousShare = 0.85;
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            CellNumbers gauge = run.ReadNumbers("gauge");
            if (gauge["mouth"] < -0.7 * ToleranceMicrons)
            {
                run.Act("full", Math.Min(-CautiousShare * gauge["mouth"] / fullMicronsPerSecond, LongestFullSeconds));
            }
            else if (gauge["bottom"] < -0.7 * ToleranceMicrons)
            {
                run.Act("short", Math.Min(-gauge["bottom"] / shortMicronsPerSecond, LongestShortSeconds));
            }
            else
            {
                break;
            }
        }

        run.Try();
    }

    private double Cut(double microns) => microns * softness * (1 + Noise(CutNoiseShare));

    private void HoneAll(double seconds)
    {
        double microns = Cut(fullMicronsPerSecond * seconds);
        mouthMicrons += microns;
        bottomMicrons += FullBottomShare * microns;
    }

    private void HoneBottom(double seconds)
    {
        double microns = Cut(shortMicronsPerSecond * seconds);
        mouthMicrons += ShortMouthShare * microns;
        bottomMicrons += microns;
    }

    private double?[] Gauge() =>
        [mouthMicrons + Noise(GaugeNoiseMicrons), bottomMicrons + Noise(GaugeNoiseMicrons), OilCelsius + Noise(OilNoiseCelsius)];
}
