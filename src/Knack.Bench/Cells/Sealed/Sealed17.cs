namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A library robot slides a returned volume into its place, which needs a gap wider than the volume, straight ahead, beside an
/// upright neighbour. It can travel along the shelf, sweep the right-hand books aside, and stand a leaning neighbour up.
/// </summary>
internal sealed class Sealed17 : CodedCell
{
    private const double ThinnestMm = 15, ThickestMm = 50, WidestStartGapMm = 45, WidestGapMm = 110, StartOffMm = 40;
    private const double LongestTravelMm = 100, TravelNoiseMm = 1, LongestSweepMm = 70, SweepNoiseMm = 1.5;
    private const double CameraNoiseMm = 0.7, LeanNoiseDegrees = 0.6;
    private const double MostLeanDegrees = 5, LeastSlumpDegrees = 8, MostSlumpDegrees = 20, UprightSpreadDegrees = 1;
    private const double StartSlumpChance = 0.3, SlumpChancePerMm = 0.003, StandChance = 0.92;

    private readonly double sweepShare;
    private readonly double handOffsetMm;

    private double thicknessMm;
    private double leftMm;
    private double rightMm;
    private double leanDegrees;

    public Sealed17(long seed)
        : base(seed)
    {
        Fault = 0.02;
        Miss = 0.015;
        Idle = 3;
        WorksIn = Taught;
        sweepShare = Laws.Uniform(0.75, 0.95);
        handOffsetMm = Laws.Uniform(-8, 8);

        AddBehaviour("travel", Travel, new("right", -LongestTravelMm, LongestTravelMm));
        AddBehaviour("sweep", Sweep, new("mm", 0, LongestSweepMm));
        AddBehaviour("stand", () => leanDegrees = Luck.Chance(StandChance) ? Upright() : leanDegrees);
        AddMeasures("camera", [new("gap"), new("middle"), new("lean"), new("thickness")], Look);
    }

    protected override void Scatter()
    {
        thicknessMm = Luck.Uniform(ThinnestMm, ThickestMm);
        Place(Luck.Uniform(-StartOffMm, StartOffMm), Luck.Uniform(0, WidestStartGapMm));
        leanDegrees = Luck.Chance(StartSlumpChance) ? Slumped() : Upright();
    }

    protected override void Prepare(string state)
    {
        Place(Noise(TravelNoiseMm), thicknessMm + Luck.Uniform(8, 20));
        leanDegrees = Upright();
    }

    protected override bool Works() => leftMm < -thicknessMm / 2 && rightMm > thicknessMm / 2 && leanDegrees < MostLeanDegrees;

    protected override void Expert(CellRun run)
    {
        const double WantedPlayMm = 16, SafeMarginMm = 2;
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 1)
        {
            CellNumbers shelf = run.ReadNumbers("camera");
            double playMm = shelf["gap"] - shelf["thickness"];
            double offMm = shelf["middle"] - handOffsetMm;
            if (playMm / 2 - Math.Abs(offMm) < SafeMarginMm)
            {
                double widenMm = Math.Clamp(WantedPlayMm - playMm, 0, sweepShare * LongestSweepMm);
                if (widenMm > 0)
                {
                    run.Act("sweep", Math.Min(widenMm / sweepShare, LongestSweepMm));
                }

                run.Act("travel", Math.Clamp(offMm + widenMm / 2, -LongestTravelMm, LongestTravelMm));
            }
            else if (shelf["lean"] > MostLeanDegrees)
            {
                run.Act("stand");
            }
            else
            {
                break;
            }
        }

        run.Try();
    }

    private void Place(double middleMm, double gapMm)
    {
        leftMm = middleMm - gapMm / 2;
        rightMm = middleMm + gapMm / 2;
    }

    private double Upright() => Math.Abs(Noise(UprightSpreadDegrees));

    private double Slumped() => Luck.Uniform(LeastSlumpDegrees, MostSlumpDegrees);

    private void Travel(double mm)
    {
        double movedMm = mm + Noise(TravelNoiseMm);
        leftMm -= movedMm;
        rightMm -= movedMm;
    }

    /// <summary>The books spring back a little, and the wider the gap, the likelier the neighbour slumps into it.</summary>
    private void Sweep(double mm)
    {
        double movedMm = Math.Max(0, sweepShare * mm + Noise(SweepNoiseMm));
        rightMm = Math.Min(rightMm + movedMm, leftMm + WidestGapMm);
        if (Luck.Chance(SlumpChancePerMm * (rightMm - leftMm)))
        {
            leanDegrees = Slumped();
        }
    }

    private double?[] Look() =>
    [
        rightMm - leftMm + Noise(CameraNoiseMm),
        (leftMm + rightMm) / 2 + handOffsetMm + Noise(CameraNoiseMm),
        leanDegrees + Noise(LeanNoiseDegrees),
        thicknessMm + Noise(CameraNoiseMm),
    ];
}
