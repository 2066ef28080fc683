using System.Numerics;

namespace Knack.Bench.Cells.SealedOffsets;

/// <summary>
/// A spindle drives an M4 screw into a housing that has play in its nest. A smart camera on the tool reports the hole in its own
/// millimetres, with a rough calibration. The score is the depth reached, which says nothing once the screw misses the chamfer.
/// </summary>
internal sealed class DriveScrew : CodedCell
{
    private const double Reach = 4; // mm to each side of the program's point

    private readonly Complex nest; // mm
    private readonly Complex taughtHole; // mm
    private readonly Complex origin; // camera mm
    private readonly Complex view; // The camera's turn and scale.
    private readonly double torque; // Nm
    private readonly double rpm;
    private Complex hole;

    public DriveScrew(long seed)
        : base(seed)
    {
        WorksIn = Taught;
        Idle = 1;
        MaxReadings = 3;
        Miss = 0.02;
        nest = new(Laws.Uniform(0.6, 1.2), Laws.Uniform(-1.2, -0.6));
        taughtHole = nest + new Complex(Laws.Uniform(-0.3, 0.8), Laws.Uniform(-0.8, 0.3));
        origin = new(Laws.Uniform(17, 23), Laws.Uniform(12, 18));
        view = Laws.Uniform(0.92, 1.08) * CellMath.Turned(Laws.OneOf(0, 180) + Laws.Uniform(-3, 3));
        torque = Laws.Uniform(1.3, 1.8);
        rpm = Laws.Uniform(320, 450);
        BasicParameters =
        [
            new("dx", -Reach, Reach) { Taught = taughtHole.Real, Follows = "hole_x" },
            new("dy", -Reach, Reach) { Taught = taughtHole.Imaginary, Follows = "hole_y" },
            new("torque", 0.5, 4) { Taught = torque },
            new("rpm", 100, 1200) { Taught = rpm },
        ];
        AddMeasures("camera", [new("hole_x"), new("hole_y"), new("diameter"), new("contrast")], ReadCamera);
    }

    protected override void Scatter() => hole = nest + Anywhere(2.2);

    protected override void Prepare(string state) => hole = taughtHole + Jitter(0.06);

    protected override bool Works()
    {
        double off = (new Complex(Sent("dx"), Sent("dy")) - hole + Jitter(0.05)).Magnitude;
        double share = Sent("torque") / torque * Luck.Gauss(1, 0.02);
        bool threaded = off < 0.6 && Sent("rpm") < 1.6 * rpm;
        double depth = threaded ? 8 * Math.Min(1, share / 0.85) : Math.Clamp(1.8 - off, 0, 1.2); // mm
        Score = depth + Noise(0.06);
        return threaded && share is > 0.85 and < 1.2 && Sent("rpm") > 0.5 * rpm;
    }

    protected override void Expert(CellRun run)
    {
        CellNumbers seen = run.ReadNumbers("camera");
        while (double.IsNaN(seen["hole_x"]) && run.ReadingsLeft > 0)
        {
            seen = run.ReadNumbers("camera");
        }

        Complex target = double.IsNaN(seen["hole_x"]) ? nest : (new Complex(seen["hole_x"], seen["hole_y"]) - origin) / view;
        run.Try(Math.Clamp(target.Real, -Reach, Reach), Math.Clamp(target.Imaginary, -Reach, Reach), torque, rpm);
    }

    private double?[]? ReadCamera()
    {
        Complex seen = origin + hole * view + Jitter(0.07);
        bool glare = Luck.Chance(0.04);
        return glare ? null : [seen.Real, seen.Imaginary, Luck.Gauss(4.5, 0.05), Luck.Uniform(90, 170)];
    }
}
