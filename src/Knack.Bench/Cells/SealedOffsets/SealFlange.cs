namespace Knack.Bench.Cells.SealedOffsets;

/// <summary>
/// A nozzle lays a straight bead of sealant along a panel's flange. Two lasers find the edge, each some way in from an end of
/// the bead, and a third finds the height. A panel that has not dropped into its fixture lies askew until it is tapped down.
/// The score is the share of the bead that an inspection camera passes.
/// </summary>
internal sealed class SealFlange : CodedCell
{
    private const double Standoff = 3; // mm
    private const int Stations = 20;

    private readonly double inset; // the share of the bead's length between a laser and its end
    private readonly double frontZero; // mm
    private readonly double rearZero; // mm
    private readonly double heightZero; // mm
    private readonly int side;
    private readonly double taughtStart; // mm
    private readonly double taughtEnd; // mm
    private readonly double taughtLevel; // mm
    private readonly double speed; // mm/s
    private readonly double flow; // ml/min
    private double start;
    private double end;
    private double level;
    private bool seated;

    public SealFlange(long seed)
        : base(seed)
    {
        WorksIn = Taught;
        Idle = 2;
        MaxReadings = 4;
        TargetSuccess = 0.8;
        Miss = 0.015;
        Fault = 0.03;
        inset = Laws.Uniform(0.05, 0.15);
        frontZero = Laws.Uniform(70, 100);
        rearZero = Laws.Uniform(70, 100);
        heightZero = Laws.Uniform(140, 180);
        side = Laws.Sign();
        taughtStart = Laws.Uniform(213, 215);
        taughtEnd = Laws.Uniform(209, 211);
        taughtLevel = Laws.Uniform(60.5, 61.5);
        speed = Laws.Uniform(70, 110);
        flow = speed * Laws.Uniform(0.35, 0.5);
        BasicParameters =
        [
            new("start_y", 200, 228) { Taught = taughtStart, Follows = "front" },
            new("end_y", 200, 228) { Taught = taughtEnd, Follows = "rear" },
            new("z", 58, 74) { Taught = taughtLevel + Standoff, Follows = "height" },
            new("speed", 30, 250) { Taught = speed },
            new("flow", 10, 120) { Taught = flow },
        ];
        AddMeasures("lasers", [new("front"), new("rear"), new("height"), new("seat_gap"), new("drum_celsius")], ReadLasers);
        AddBehaviour("tap-down", () => seated |= Luck.Chance(0.92));
    }

    protected override void Scatter()
    {
        double shift = 212 + Luck.Uniform(-5, 5);
        double skew = Luck.Uniform(-3, 3);
        start = shift + skew;
        end = shift - skew;
        level = Luck.Uniform(60, 64);
        seated = Luck.Chance(0.75);
    }

    protected override void Prepare(string state)
    {
        start = taughtStart + Noise(0.15);
        end = taughtEnd + Noise(0.15);
        level = taughtLevel + Noise(0.1);
        seated = true;
    }

    protected override bool Works()
    {
        double first = Sent("start_y") - start + Noise(0.12);
        double last = Sent("end_y") - end + Noise(0.12);
        double gap = Sent("z") - level;
        double section = Sent("flow") / Sent("speed") / (flow / speed) * Luck.Gauss(1, 0.03);
        bool even = section is > 0.78 and < 1.3 && Sent("speed") < 1.7 * speed;
        int passed = 0;
        for (int i = 0; i < Stations; i++)
        {
            double along = i / (Stations - 1.0);
            double raised = seated ? 0 : 5 * along; // mm
            bool placed = Math.Abs(double.Lerp(first, last, along)) < 1.5;
            passed += even && placed && gap - raised is > 1.5 and < 4.7 ? 1 : 0;
        }

        Score = (double)passed / Stations;
        return passed == Stations;
    }

    protected override void Expert(CellRun run)
    {
        CellNumbers seen = run.ReadNumbers("lasers");
        while (seen["seat_gap"] > 2 && run.ReadingsLeft > 0)
        {
            run.Act("tap-down");
            seen = run.ReadNumbers("lasers");
        }

        double front = 212 + side * (seen["front"] - frontZero);
        double rear = 212 + side * (seen["rear"] - rearZero);
        double beyond = (front - rear) * inset / (1 - 2 * inset);
        run.Try(front + beyond, rear - beyond, heightZero - seen["height"] + Standoff, speed, flow);
    }

    private double?[] ReadLasers() =>
    [
        frontZero + side * (double.Lerp(start, end, inset) - 212) + Noise(0.15),
        rearZero + side * (double.Lerp(end, start, inset) - 212) + Noise(0.15),
        heightZero - level - (seated ? 0 : 2.5) + Noise(0.12),
        (seated ? 0.3 : 5.3) + Noise(0.15),
        Luck.Gauss(28, 0.6),
    ];
}
