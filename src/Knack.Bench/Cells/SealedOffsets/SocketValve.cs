namespace Knack.Bench.Cells.SealedOffsets;

/// <summary>
/// On a test stand, a socket is pushed onto the square stem of a valve. The stem stands at any angle, and the valves differ in
/// height. The camera has its own zero and may look through a mirror. The score is minus the peak force, so it is about the
/// same wherever the socket lands on the stem's corners.
/// </summary>
internal sealed class SocketValve : CodedCell
{
    private const double Engagement = 10; // mm

    private readonly double zero; // degrees
    private readonly int sense;
    private readonly double gauge; // mm above the stand
    private readonly double taughtAngle; // degrees
    private readonly double taughtTop; // mm
    private readonly double speed; // mm/s
    private double angle;
    private double top;

    public SocketValve(long seed)
        : base(seed)
    {
        WorksIn = Taught;
        Idle = 3;
        MaxReadings = 3;
        Miss = 0.02;
        zero = Laws.Uniform(0, 90);
        sense = Laws.Sign();
        gauge = Laws.Uniform(280, 340);
        taughtAngle = Laws.Uniform(15, 40);
        taughtTop = Laws.OneOf(112, 124);
        speed = Laws.Uniform(15, 25);
        BasicParameters =
        [
            new("wrist", -180, 180) { Taught = taughtAngle, Follows = "stem_angle" },
            new("z", 80, 160) { Taught = taughtTop - Engagement, Follows = "distance" },
            new("speed", 5, 100) { Taught = speed },
        ];
        AddMeasures("camera", [new("stem_angle") { Period = 90 }, new("label_angle") { Period = 360 }], ReadCamera);
        AddMeasures("gauge", [new("distance")], () => [gauge - top + Noise(0.3)]);
    }

    protected override void Scatter()
    {
        angle = Luck.Uniform(0, 90);
        top = Luck.OneOf(112, 124, 141) + Luck.Uniform(-1.5, 1.5);
    }

    protected override void Prepare(string state)
    {
        angle = taughtAngle + Noise(0.6);
        top = taughtTop + Noise(0.3);
    }

    protected override bool Works()
    {
        double twist = Math.Abs(CellMath.Wrap(Sent("wrist") - angle + Noise(0.4), 90));
        double depth = top - Sent("z");
        double allowed = 6 - 2 * Math.Max(0, Sent("speed") / speed - 1); // A fast socket has no time to find its way.
        double jam = Math.Clamp((twist - allowed + 2) / 8, 0, 1) * 60; // N
        double bottoming = Math.Clamp(depth - 13, 0, 4) * 15; // N
        Score = depth > 0 ? Noise(2.5) - 5 - Math.Max(jam, bottoming) : null; // No contact, no force.
        return twist < allowed && depth is > 6.5 and < 13.5;
    }

    protected override void Expert(CellRun run)
    {
        double stem = sense * (run.ReadNumbers("camera")["stem_angle"] - zero);
        double height = gauge - run.ReadNumbers("gauge")["distance"];
        run.Try(CellMath.Wrap(stem, 90), height - Engagement, speed);
    }

    private double?[] ReadCamera() => [45 + CellMath.Wrap(zero + sense * angle + Noise(1.1) - 45, 90), Luck.Uniform(0, 360)];
}
