using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A press brake bends a sheet to a right angle in one stroke, whose depth the policy gives. A thick sheet bends further, and
/// a strong, thin one springs back more. The sheet must also touch the back gauge, and no sensor shows whether it does.
/// </summary>
internal sealed class PressBrake : CodedCell
{
    private const double Shallowest = 5; // Millimetres, as are all lengths here.
    private const double Deepest = 9;

    private readonly double halfDie;
    private readonly double ramOffset;
    private readonly double voltsPerMegapascal;
    private double thickness;
    private double strength; // The yield strength in MPa.
    private bool isAtGauge;

    public PressBrake(long seed)
        : base(seed)
    {
        Idle = 3;
        Fault = 0.02;
        MaxReadings = 3;
        BasicParameters = [new("depth", Shallowest, Deepest)];
        halfDie = Laws.Uniform(7.7, 8.3);
        ramOffset = Laws.Uniform(-0.3, 0.3);
        voltsPerMegapascal = Laws.Uniform(0.008, 0.014);
        AddMeasures("caliper", [new("thickness"), new("width")], () => [thickness + Noise(0.01), Luck.Gauss(120, 0.3)]);
        AddMeasures("eddy-probe", [new("volts")], () => [voltsPerMegapascal * (strength + Noise(8))]);
        AddBehaviour("push-to-gauge", () => isAtGauge |= Luck.Chance(0.98));
        AddBehaviour("regrip", () => isAtGauge = false);
    }

    protected override void Scatter()
    {
        thickness = Luck.Uniform(1.2, 2.5);
        strength = Luck.Uniform(220, 520);
        isAtGauge = Luck.Chance(0.6);
    }

    protected override bool Works() => isAtGauge && Math.Abs(Bend(Sent("depth"), thickness, strength) + Noise(0.2) - 90) < 1.2;

    protected override void Expert(CellRun run)
    {
        run.Act("push-to-gauge");
        double millimetres = run.ReadNumbers("caliper")["thickness"];
        double megapascals = run.ReadNumbers("eddy-probe")["volts"] / voltsPerMegapascal;
        run.Try(Inverse(depth => Bend(depth, millimetres, megapascals), 90, Shallowest, Deepest));
    }

    /// <summary>The degrees that remain once the ram has lifted.</summary>
    private double Bend(double depth, double millimetres, double megapascals)
    {
        double loaded = 2 * double.RadiansToDegrees(Math.Atan((depth + ramOffset + 0.8 * millimetres) / halfDie));
        double springback = 0.02 * megapascals / millimetres;
        return loaded - springback;
    }
}
