using System.Numerics;
using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A laser is walked through two irises with two motorised mirrors before a measurement. Each mirror moves both spots, the
/// cameras are mounted at any angle, and the piezo screws step shorter backwards. A beam far off the first iris never reaches
/// the second camera.
/// </summary>
internal sealed class LaserWalk : CodedCell
{
    // The millimetres that a spot moves for a milliradian of a mirror.
    private const double NearByFirst = 1;
    private const double NearBySecond = 0.2;
    private const double FarByFirst = 2;
    private const double FarBySecond = 1.6;
    private const double Reach = 3;

    private readonly Complex nearCamera;
    private readonly Complex farCamera;
    private readonly double backwardGain;
    private Complex first; // Milliradians from true.
    private Complex second;

    public LaserWalk(long seed)
        : base(seed)
    {
        Idle = 1;
        Fault = 0.01;
        MaxReadings = 10;
        WorksIn = Taught;
        nearCamera = Turned(Laws.Uniform(0, 360));
        farCamera = Turned(Laws.Uniform(0, 360));
        backwardGain = Laws.Uniform(0.8, 0.95);
        AddMeasures("near", [new("near-x"), new("near-y")], () => Spot(Near * nearCamera));
        AddMeasures("far", [new("far-x"), new("far-y")], () => Near.Magnitude > 1.3 ? null : Spot(Far * farCamera));
        Parameter[] screws = [new("yaw", -Reach, Reach), new("pitch", -Reach, Reach)];
        AddBehaviour("first", () => first += Step(Sent("yaw"), Sent("pitch")), screws);
        AddBehaviour("second", () => second += Step(Sent("yaw"), Sent("pitch")), screws);
    }

    private Complex Near => NearByFirst * first + NearBySecond * second;

    private Complex Far => FarByFirst * first + FarBySecond * second;

    protected override void Scatter()
    {
        first = Anywhere(1.1);
        second = Anywhere(1.1);
    }

    protected override void Prepare(string state)
    {
        first = Jitter(0.03);
        second = Jitter(0.03);
    }

    protected override bool Works() => Near.Magnitude < 0.25 && Far.Magnitude < 0.35;

    protected override void Expert(CellRun run)
    {
        const double Determinant = NearByFirst * FarBySecond - NearBySecond * FarByFirst;
        while (run.ReadingsLeft >= 2 && run.BehavioursLeft >= 2)
        {
            Complex near = ReadSpot(run, "near") / nearCamera;
            Complex far = ReadSpot(run, "far") / farCamera;
            if (near.Magnitude < 0.2 && far.Magnitude < 0.3)
            {
                break;
            }

            if (double.IsNaN(far.Real))
            {
                Tilt(run, "first", -near / NearByFirst);
            }
            else
            {
                Tilt(run, "first", (NearBySecond * far - FarBySecond * near) / Determinant);
                Tilt(run, "second", (FarByFirst * near - NearByFirst * far) / Determinant);
            }
        }

        run.Try();
    }

    private static Complex ReadSpot(CellRun run, string camera)
    {
        CellNumbers spot = run.ReadNumbers(camera);
        return new(spot[$"{camera}-x"], spot[$"{camera}-y"]);
    }

    private void Tilt(CellRun run, string mirror, Complex wanted) =>
        run.Act(mirror, Order(wanted.Real), Order(wanted.Imaginary));

    private double Order(double wanted) => Math.Clamp(wanted / Gain(wanted), -Reach, Reach);

    private double Gain(double step) => step < 0 ? backwardGain : 1;

    private Complex Step(double yaw, double pitch) => new Complex(yaw * Gain(yaw), pitch * Gain(pitch)) * Luck.Gauss(1, 0.05);

    private double?[] Spot(Complex spot) => [spot.Real + Noise(0.015), spot.Imaginary + Noise(0.015)];
}
