using System.Numerics;
using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A robot glues a mirror into a laser module, once the beam hits the middle of a quadrant diode. Two screws tilt the mirror.
/// Their axes are skewed against the diode's, and they have backlash. The diode's signals level off far from the middle.
/// </summary>
internal sealed class Mirror : CodedCell
{
    private const double ToleranceMm = 0.08, StartMm = 0.7, StopMm = 2, BeamMm = 0.8;
    private const double MaxTurnDegrees = 120, TurnNoiseDegrees = 0.5;
    private const double LeastVolts = 4, MostVolts = 5, DiodeNoiseVolts = 0.03, HighestShare = 0.97;

    private readonly Complex[] mmPerDegree;
    private readonly double backlashDegrees;
    private readonly double[] slackDegrees = new double[2];
    private Complex spotMm;
    private double volts;

    public Mirror(long seed)
        : base(seed)
    {
        Idle = 0;
        Fault = 0.01;
        Miss = 0.02;
        MaxReadings = 8;
        WorksIn = Taught;
        double mountDegrees = Laws.OneOf(0, 90, 180, 270) + Laws.Uniform(-15, 15);
        Complex first = Laws.Uniform(0.008, 0.011) * Turned(mountDegrees);
        Complex second = Laws.Uniform(0.006, 0.008) * Turned(mountDegrees + Laws.Uniform(80, 100));
        mmPerDegree = [first, second];
        backlashDegrees = Laws.Uniform(2, 5);
        AddMeasures("diode", [new("x"), new("y"), new("sum")], ReadDiode);
        AddBehaviour("screw-a", degrees => Turn(0, degrees), new("degrees", -MaxTurnDegrees, MaxTurnDegrees));
        AddBehaviour("screw-b", degrees => Turn(1, degrees), new("degrees", -MaxTurnDegrees, MaxTurnDegrees));
    }

    protected override void Scatter()
    {
        spotMm = Anywhere(StartMm);
        volts = Luck.Uniform(LeastVolts, MostVolts);
        slackDegrees[0] = Luck.Uniform(0, backlashDegrees);
        slackDegrees[1] = Luck.Uniform(0, backlashDegrees);
    }

    protected override void Prepare(string state) => spotMm = Jitter(ToleranceMm / 5);

    protected override bool Works() => spotMm.Magnitude < ToleranceMm;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 1)
        {
            CellNumbers seen = run.ReadNumbers("diode");
            Complex spot = new(Place(seen["x"] / seen["sum"]), Place(seen["y"] / seen["sum"]));
            if (spot.Magnitude < ToleranceMm * 3 / 4)
            {
                break;
            }

            double area = Cross(mmPerDegree[0], mmPerDegree[1]);
            double first = Cross(mmPerDegree[1], spot) / area;
            double second = Cross(spot, mmPerDegree[0]) / area;
            run.Act("screw-a", Math.Clamp(first, -MaxTurnDegrees, MaxTurnDegrees));
            run.Act("screw-b", Math.Clamp(second, -MaxTurnDegrees, MaxTurnDegrees));
        }

        run.Try();
    }

    private static double Cross(Complex a, Complex b) => a.Real * b.Imaginary - a.Imaginary * b.Real;

    private static double Place(double share) => BeamMm * Math.Atanh(Math.Clamp(share, -HighestShare, HighestShare));

    private double Signal(double mm) => volts * Math.Tanh(mm / BeamMm) + Noise(DiodeNoiseVolts);

    private double?[] ReadDiode() => [Signal(spotMm.Real), Signal(spotMm.Imaginary), volts + Noise(DiodeNoiseVolts)];

    private void Turn(int screw, double degrees)
    {
        double wantedDegrees = slackDegrees[screw] + degrees + Noise(TurnNoiseDegrees);
        slackDegrees[screw] = Math.Clamp(wantedDegrees, 0, backlashDegrees);
        Complex movedMm = spotMm + mmPerDegree[screw] * (wantedDegrees - slackDegrees[screw]);
        spotMm = new(Math.Clamp(movedMm.Real, -StopMm, StopMm), Math.Clamp(movedMm.Imaginary, -StopMm, StopMm));
    }
}
