namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A bakery robot cuts biscuits from a sheet of dough, which must be whole, floured and of the right thickness. The dough springs
/// back after the rollers. It tears if one pass squeezes it too much, or if it sticks. Folding doubles it and mends the tears.
/// </summary>
internal sealed class Dough : CodedCell
{
    private const int Floured = 0, Sticky = 1, Torn = 2, SurfaceStates = 3;
    private const double ToleranceMm = 0.5, LeastStartMm = 3.5, MostStartMm = 14, ThickestMm = 40;
    private const double LeastGapMm = 2, MostGapMm = 14, RollNoiseMm = 0.08, GaugeNoiseMm = 0.08;
    private const double TearingGapShare = 0.4, SafeGapShare = 0.45;
    private const double StickyStartChance = 0.5, TornStartChance = 0.05, StickyTearChance = 0.4, MisreadChance = 0.01;

    private readonly double wantedMm;
    private readonly double springShare;
    private readonly double flourLossChance;
    private double thicknessMm;
    private bool isSticky;
    private bool isTorn;

    public Dough(long seed)
        : base(seed)
    {
        Idle = 3;
        Fault = 0.01;
        Miss = 0.01;
        MaxReadings = 12;
        wantedMm = Laws.Uniform(4.5, 6);
        springShare = Laws.Uniform(0.08, 0.18);
        flourLossChance = Laws.Uniform(0.15, 0.3);
        AddStates("surface", SurfaceStates, () => Luck.Misread(Surface, SurfaceStates, MisreadChance));
        AddMeasures("gauge", [new("thickness")], () => [thicknessMm + Noise(GaugeNoiseMm)]);
        AddBehaviour("roll", Roll, new("gap", LeastGapMm, MostGapMm));
        AddBehaviour("flour", () => isSticky = false);
        AddBehaviour("fold", Fold);
    }

    private int Surface => isTorn ? Torn : isSticky ? Sticky : Floured;

    protected override void Scatter()
    {
        thicknessMm = Luck.Uniform(LeastStartMm, MostStartMm);
        isSticky = Luck.Chance(StickyStartChance);
        isTorn = Luck.Chance(TornStartChance);
    }

    protected override bool Works() => Surface == Floured && Math.Abs(thicknessMm - wantedMm) < ToleranceMm;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 1 && run.BehavioursLeft > 1)
        {
            int surface = run.ReadState("surface");
            if (surface == Torn)
            {
                run.Act("fold");
                continue;
            }

            if (surface == Sticky)
            {
                run.Act("flour");
            }

            double seenMm = run.ReadNumbers("gauge")["thickness"];
            if (Math.Abs(seenMm - wantedMm) < ToleranceMm * 2 / 3)
            {
                break;
            }

            if (seenMm < wantedMm)
            {
                run.Act("fold");
                continue;
            }

            double finalGapMm = (wantedMm - springShare * seenMm) / (1 - springShare);
            double gapMm = Math.Max(finalGapMm, SafeGapShare * seenMm);
            run.Act("roll", Math.Clamp(gapMm, LeastGapMm, MostGapMm));
        }

        run.Try();
    }

    private void Roll(double gapMm)
    {
        if (gapMm >= thicknessMm)
        {
            return;
        }

        isTorn |= gapMm < TearingGapShare * thicknessMm;
        isTorn |= isSticky && Luck.Chance(StickyTearChance);
        isSticky |= Luck.Chance(flourLossChance);
        thicknessMm = gapMm + springShare * (thicknessMm - gapMm) + Noise(RollNoiseMm);
    }

    private void Fold()
    {
        thicknessMm = Math.Min(2 * thicknessMm, ThickestMm);
        isTorn = false;
    }
}
