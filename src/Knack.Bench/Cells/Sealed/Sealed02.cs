using System.Numerics;
using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A fan rotor passes its acceptance run only if little unbalance is left. A balancing stand reports the amount and the angle
/// of the heavy spot, and the robot drills metal out of the rim. Each stand has its own angle between its pickup and its drill.
/// </summary>
internal sealed class Sealed02 : CodedCell
{
    private const double ToleranceGramMm = 7, LeastStartGramMm = 3, MostStartGramMm = 50, StandNoiseGramMm = 0.7;
    private const double DeepestHoleMm = 4, DepthNoiseMm = 0.05, MostDrillingMm = 14;
    private const double IndexNoiseDegrees = 2;
    private const double SpeedRpm = 1800, SpeedNoiseRpm = 6;

    private readonly double gramMmPerMm;
    private readonly double drillOffsetDegrees;

    private Complex unbalanceGramMm;
    private double drilledMm;

    public Sealed02(long seed)
        : base(seed)
    {
        Fault = 0.01;
        Miss = 0.015;
        Idle = 3;
        MaxReadings = 5;
        WorksIn = Taught;
        gramMmPerMm = Laws.Uniform(13, 19);
        drillOffsetDegrees = Laws.Uniform(-20, 20);

        AddBehaviour("drill", Drill, new("degrees", -180, 180), new("depth", 0, DeepestHoleMm));
        AddMeasures("stand", [new("amount"), new("angle") { Period = 360 }, new("speed")], Spin);
    }

    protected override void Scatter()
    {
        unbalanceGramMm = Luck.Uniform(LeastStartGramMm, MostStartGramMm) * Turned(Luck.Uniform(-180, 180));
        drilledMm = 0;
    }

    protected override void Prepare(string state) => unbalanceGramMm = Anywhere(ToleranceGramMm / 2);

    protected override bool Works() => unbalanceGramMm.Magnitude < ToleranceGramMm && drilledMm < MostDrillingMm;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            CellNumbers stand = run.ReadNumbers("stand");
            if (stand["amount"] < 0.7 * ToleranceGramMm)
            {
                break;
            }

            double depthMm = Math.Min(stand["amount"] / gramMmPerMm, DeepestHoleMm);
            run.Act("drill", Wrap(stand["angle"] - drillOffsetDegrees), depthMm);
        }

        run.Try();
    }

    private void Drill(double degrees, double depthMm)
    {
        double holeMm = Math.Max(0, depthMm + Noise(DepthNoiseMm));
        double holeDegrees = degrees + drillOffsetDegrees + Noise(IndexNoiseDegrees);
        unbalanceGramMm -= gramMmPerMm * holeMm * Turned(holeDegrees);
        drilledMm += holeMm;
    }

    private double?[] Spin()
    {
        Complex seen = unbalanceGramMm + Jitter(StandNoiseGramMm);
        return [seen.Magnitude, double.RadiansToDegrees(seen.Phase), SpeedRpm + Noise(SpeedNoiseRpm)];
    }
}
