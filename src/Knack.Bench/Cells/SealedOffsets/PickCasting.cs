using System.Numerics;

namespace Knack.Bench.Cells.SealedOffsets;

/// <summary>
/// A parallel gripper picks a casting from a table, at a pose in the robot's base frame. The overhead camera answers in pixels,
/// with v downwards, and is mounted about square to the table. The score is the offset that a wrist camera sees at the grasp.
/// </summary>
internal sealed class PickCasting : CodedCell
{
    private static readonly Complex ImageCentre = new(640, 512); // px
    private static readonly Complex TableCentre = new(520, -180); // mm

    private readonly double mount; // degrees
    private readonly double mmPerPixel;
    private readonly Complex taughtPlace; // mm
    private readonly double taughtYaw; // degrees
    private readonly double height; // mm
    private Complex place;
    private double yaw;

    public PickCasting(long seed)
        : base(seed)
    {
        WorksIn = Taught;
        Idle = 2;
        MaxReadings = 2;
        Miss = 0.02;
        int quarterTurns = Laws.Next(4);
        mount = 90 * quarterTurns + Laws.Uniform(-4, 4);
        mmPerPixel = Laws.Uniform(0.28, 0.42);
        taughtPlace = TableCentre + new Complex(Laws.Uniform(-45, -20), Laws.Uniform(15, 40));
        taughtYaw = Laws.Sign() * Laws.Uniform(10, 35);
        height = Laws.Uniform(24, 36);
        bool sideways = quarterTurns % 2 == 1;
        BasicParameters =
        [
            new("x", 380, 700) { Taught = taughtPlace.Real, Follows = sideways ? "v" : "u" },
            new("y", -350, -20) { Taught = taughtPlace.Imaginary, Follows = sideways ? "u" : "v" },
            new("z", 15, 80) { Taught = height },
            new("rz", -90, 90) { Taught = taughtYaw, Follows = "angle" },
        ];
        AddMeasures("camera", [new("u"), new("v"), new("angle") { Period = 180 }, new("area"), new("match")], ReadCamera);
    }

    protected override void Scatter()
    {
        place = TableCentre + Anywhere(70);
        yaw = Luck.Uniform(-90, 90);
    }

    protected override void Prepare(string state)
    {
        place = taughtPlace + Jitter(0.6);
        yaw = taughtYaw + Noise(0.7);
    }

    protected override bool Works()
    {
        // The real part lies along the casting, and the jaws close along the imaginary part.
        Complex offset = (new Complex(Sent("x"), Sent("y")) - place + Jitter(0.3)) * CellMath.Turned(-yaw);
        double twist = CellMath.Wrap(Sent("rz") - yaw, 180);
        double above = Sent("z") - height;
        double seen = offset.Magnitude + 0.6 * Math.Abs(twist) + Noise(0.7);
        Score = offset.Magnitude < 80 ? -seen : null; // Beyond that, the casting is out of view.
        bool between = Math.Abs(offset.Real) < 8 && Math.Abs(offset.Imaginary) < 5;
        return between && Math.Abs(twist) < 8 && above is > -4 and < 6;
    }

    protected override void Expert(CellRun run)
    {
        CellNumbers seen = run.ReadNumbers("camera");
        Complex pixels = new Complex(seen["u"], seen["v"]) - ImageCentre;
        Complex target = TableCentre + Complex.Conjugate(pixels) * mmPerPixel * CellMath.Turned(mount);
        run.Try(target.Real, target.Imaginary, height, CellMath.Wrap(mount - seen["angle"], 180));
    }

    private double?[] ReadCamera()
    {
        Complex inView = (place - TableCentre) * CellMath.Turned(-mount);
        Complex pixel = ImageCentre + Complex.Conjugate(inView) / mmPerPixel + Jitter(1.5);
        double angle = 90 + CellMath.Wrap(mount - yaw + Noise(0.8) - 90, 180); // 0 to 180 degrees
        double area = Luck.Gauss(2400, 30) / CellMath.Square(mmPerPixel);
        return [pixel.Real, pixel.Imaginary, angle, area, Luck.Uniform(0.82, 0.99)];
    }
}
