using System.Numerics;
using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A gantry hoist lowers a basket into a narrow bath, which it can do only when the basket hardly swings. A jerk of the
/// trolley takes swing out or puts it in, depending on its moment. The rope's length sets the period, and the swing goes on
/// during every move.
/// </summary>
internal sealed class Hoist : CodedCell
{
    private const double LongestDelay = 3.6;
    private const double LongestJerk = 30;

    private readonly double latencySeconds;
    private readonly double jerkGain;
    private Complex swing; // Centimetres. The real part is the deflection, and the phase grows with time.
    private double ropeMetres;

    public Hoist(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.02;
        WorksIn = Taught;
        latencySeconds = Laws.Uniform(0.1, 0.4);
        jerkGain = Laws.Uniform(0.75, 1);
        AddMeasures("tracker", [new("amplitude"), new("phase") { Period = 360 }, new("rope"), new("kilograms")], Track);
        AddBehaviour("jerk", Jerk, new("delay", 0, LongestDelay), new("centimetres", 0, LongestJerk));
        AddBehaviour("wait", () => Swing(10));
    }

    protected override void Scatter()
    {
        swing = Luck.Uniform(2, 22) * Turned(Luck.Uniform(0, 360));
        ropeMetres = Luck.Uniform(2, 3);
    }

    protected override void Prepare(string state) => swing = Jitter(0.6);

    protected override void AfterBehaviour(string name) => Swing(1);

    protected override bool Works() => swing.Magnitude < 2.5;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            CellNumbers seen = run.ReadNumbers("tracker");
            if (seen["amplitude"] < 2.1)
            {
                break;
            }

            double rate = DegreesPerSecond(seen["rope"]);
            double degreesToCrest = 180 + Wrap(180 - seen["phase"] - rate * latencySeconds);
            run.Act("jerk", degreesToCrest / rate, Math.Min(LongestJerk, seen["amplitude"] / jerkGain));
        }

        run.Try();
    }

    private static double DegreesPerSecond(double rope) => double.RadiansToDegrees(Math.Sqrt(9.81 / rope));

    private double?[] Track()
    {
        Complex seen = swing + Jitter(0.2);
        return [seen.Magnitude, double.RadiansToDegrees(seen.Phase), ropeMetres + Noise(0.01), Luck.Uniform(40, 90)];
    }

    private void Swing(double seconds) => swing *= Turned(DegreesPerSecond(ropeMetres) * seconds) * Math.Exp(-0.004 * seconds);

    private void Jerk(double delay, double centimetres)
    {
        Swing(delay + latencySeconds + Noise(0.04));
        swing -= jerkGain * centimetres * Luck.Gauss(1, 0.04);
    }
}
