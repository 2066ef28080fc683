using System.Numerics;
using static Knack.Bench.Cells.CellMath;
using static Knack.Bench.Cells.RuleText;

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

    public override string ExpertRules()
    {
        string error = $"(yaw {Minus(homeYaw)})";
        string cos = $"cos(0.01745 * {error})";
        string sin = $"sin(0.01745 * {error})";
        string x = $"(x {Minus(centre.Real)})";
        string y = $"(y {Minus(centre.Imaginary)})";
        string dx = $"{Number(-centre.Real)} - {x} * {cos} - {y} * {sin}";
        string dy = $"{Number(-centre.Imaginary)} + {x} * {sin} - {y} * {cos}";
        string turn = $"{Opaque("turn")}(degrees = {Number(-direction)} * {error})";
        return $"""
            If abs{error} is at least 7: {turn}, {Opaque("shift")}(dx = {dx}, dy = {dy}); look again
            If sqrt(x * x + y * y) is at most 6: basic
            Otherwise: {Opaque("shift")}(dx = -x, dy = -y); look again
            """;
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
