using System.Numerics;
using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A hardened shaft must run true within 0.08 mm before it is ground. Rollers turn it under a press. A short stroke only
/// flexes it, and the stroke at which it yields differs from shaft to shaft. The gauge is mounted at an angle to the ram.
/// </summary>
internal sealed class Shaft : CodedCell
{
    private const double LongestStroke = 4;

    private readonly double yieldMillimetres;
    private readonly double gaugeDegrees;
    private readonly double rollerGain;
    private Complex bow; // Millimetres. The ram pushes against the real axis.
    private double hardness;

    public Shaft(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.01;
        MaxReadings = 8;
        WorksIn = Taught;
        yieldMillimetres = Laws.Uniform(1.2, 1.9);
        gaugeDegrees = Laws.Uniform(-180, 180);
        rollerGain = Laws.Sign() * Laws.Uniform(0.95, 1.05);
        AddMeasures("gauge", [new("runout"), new("high-spot") { Period = 360 }, new("diameter")], Gauge);
        AddBehaviour("roll", degrees => bow *= Turned(rollerGain * degrees + Noise(1.5)), new("degrees", -190, 190));
        AddBehaviour("press", stroke => bow -= Set(stroke - yieldMillimetres * hardness), new("stroke", 0, LongestStroke));
    }

    protected override void Scatter()
    {
        bow = Luck.Uniform(0.05, 0.7) * Turned(Luck.Uniform(0, 360));
        hardness = Luck.Uniform(0.95, 1.05);
    }

    protected override void Prepare(string state) => bow = Jitter(0.02);

    protected override bool Works() => bow.Magnitude < 0.08;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft >= 2)
        {
            CellNumbers gauge = run.ReadNumbers("gauge");
            if (gauge["runout"] < 0.07)
            {
                break;
            }

            run.Act("roll", Wrap(gaugeDegrees - gauge["high-spot"]) / rollerGain);
            run.Act("press", yieldMillimetres + Inverse(Set, gauge["runout"], 0, 2));
        }

        run.Try();
    }

    /// <summary>The millimetres of lasting set from a stroke that goes so far beyond yielding.</summary>
    private static double Set(double beyond) => beyond <= 0 ? 0 : 0.7 * Square(beyond) / (beyond + 0.3);

    private double?[] Gauge()
    {
        Complex seen = bow * Turned(gaugeDegrees) + Jitter(0.004);
        return [seen.Magnitude, double.RadiansToDegrees(seen.Phase), Luck.Gauss(25, 0.01)];
    }
}
