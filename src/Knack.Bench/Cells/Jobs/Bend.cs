namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A robot bends a sheet to a right angle in a press brake, and chooses how deep the ram goes. A thick sheet needs less depth.
/// A hard one springs back and needs more. The sheet must first lie against the back gauge.
/// </summary>
internal sealed class Bend : CodedCell
{
    private const double DepthToleranceMm = 0.06, RamNoiseMm = 0.01, LeastDepthMm = 3.4, MostDepthMm = 4.6;
    private const double UsualThicknessMm = 2, ThicknessReachMm = 0.18, CaliperNoiseMm = 0.008;
    private const double UsualVickers = 140, ReachVickers = 30, NoiseVickers = 2.5;
    private const double GapToleranceMm = 0.3, WidestGapMm = 4, GapNoiseMm = 0.04, BackOffMm = 3;
    private const double SeatedChance = 0.3, SnagChance = 0.1;

    private readonly double usualDepthMm;
    private readonly double depthPerThickness;
    private readonly double depthMmPerVickers;
    private double thicknessMm;
    private double vickers;
    private double gapMm;

    public Bend(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.02;
        Miss = 0.02;
        MaxReadings = 5;
        BasicParameters = [new("depth", LeastDepthMm, MostDepthMm)];
        usualDepthMm = Laws.Uniform(3.88, 4.12);
        depthPerThickness = Laws.Uniform(-1.3, -0.9);
        depthMmPerVickers = Laws.Uniform(0.003, 0.005);
        AddMeasures("sheet", [new("thickness"), new("hardness")], ReadSheet);
        AddMeasures("back-gauge", [new("gap")], () => [gapMm + Noise(GapNoiseMm)]);
        AddBehaviour("seat", () => gapMm = Luck.Chance(SnagChance) ? Luck.Uniform(0, gapMm) : 0);
        AddBehaviour("back-off", () => gapMm += BackOffMm);
    }

    protected override void Scatter()
    {
        thicknessMm = UsualThicknessMm + Luck.Uniform(-ThicknessReachMm, ThicknessReachMm);
        vickers = UsualVickers + Luck.Uniform(-ReachVickers, ReachVickers);
        gapMm = Luck.Chance(SeatedChance) ? 0 : Luck.Uniform(0, WidestGapMm);
    }

    protected override bool Works()
    {
        double depthMm = Sent("depth") + Noise(RamNoiseMm);
        return gapMm < GapToleranceMm && Math.Abs(depthMm - DepthFor(thicknessMm, vickers)) < DepthToleranceMm;
    }

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 1 && run.ReadNumbers("back-gauge")["gap"] > GapToleranceMm / 2)
        {
            run.Act("seat");
        }

        CellNumbers seen = run.ReadNumbers("sheet");
        double depthMm = DepthFor(seen["thickness"], seen["hardness"]);
        run.Try(Math.Clamp(depthMm, LeastDepthMm, MostDepthMm));
    }

    private double DepthFor(double thickness, double hardness) =>
        usualDepthMm + depthPerThickness * (thickness - UsualThicknessMm) + depthMmPerVickers * (hardness - UsualVickers);

    private double?[] ReadSheet() => [thicknessMm + Noise(CaliperNoiseMm), vickers + Noise(NoiseVickers)];
}
