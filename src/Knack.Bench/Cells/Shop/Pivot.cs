using System.Numerics;
using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Shop;

/// <summary>
/// A part must lie within 8 mm and 10° of its home. A turntable carries it round the table's own centre, so a turn also moves
/// it. A gantry shifts it without turning it.
/// </summary>
internal sealed class Pivot : CodedCell
{
    private const double Reach = 160;

    private readonly Complex centre;
    private readonly double homeYaw;
    private readonly int direction;
    private Complex place;
    private double yaw;

    public Pivot(long seed)
        : base(seed)
    {
        Idle = 2;
        MaxReadings = 8;
        WorksIn = Taught;
        centre = 35 * Turned(Laws.Uniform(0, 360));
        homeYaw = Laws.Uniform(-180, 180);
        direction = Laws.Sign();
        AddMeasures("camera", [new("x"), new("y"), new("yaw") { Period = 360 }], ReadCamera);
        AddBehaviour("turn", Turn, new("degrees", -180, 180));
        AddBehaviour("shift", Shift, new("dx", -Reach, Reach), new("dy", -Reach, Reach));
    }

    protected override void Scatter()
    {
        place = Anywhere(45);
        yaw = Luck.Uniform(-180, 180);
    }

    protected override void Prepare(string state)
    {
        place = Jitter(1.5);
        yaw = homeYaw + Noise(2);
    }

    protected override bool Works() => place.Magnitude < 8 && Math.Abs(Wrap(yaw - homeYaw)) < 10;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            CellNumbers seen = run.ReadNumbers("camera");
            Complex expected = new(seen["x"], seen["y"]);
            double yawError = Wrap(homeYaw - seen["yaw"]);
            if (Math.Abs(yawError) > 7)
            {
                run.Act("turn", direction * yawError);
                expected = Carried(expected, yawError);
            }
            else if (expected.Magnitude < 6)
            {
                break;
            }

            run.Act("shift", Math.Clamp(-expected.Real, -Reach, Reach), Math.Clamp(-expected.Imaginary, -Reach, Reach));
        }

        run.Try();
    }

    private Complex Carried(Complex point, double angle) => centre + (point - centre) * Turned(angle);

    private double?[] ReadCamera()
    {
        Complex seen = place + Jitter(0.7);
        return [seen.Real, seen.Imaginary, Wrap(yaw + Noise(1))];
    }

    private void Turn(double degrees)
    {
        double angle = direction * degrees * Luck.Gauss(1, 0.02);
        place = Carried(place, angle);
        yaw += angle;
    }

    private void Shift(double dx, double dy)
    {
        Complex step = new(dx, dy);
        place += step + Jitter(0.5 + 0.01 * step.Magnitude);
        yaw += Noise(1);
    }
}
