using static Knack.Bench.Cells.CellMath;
using static Knack.Bench.Cells.RuleText;

namespace Knack.Bench.Cells.Shop;

/// <summary>
/// Two parts touch, and the gripper needs a gap of 12 mm between them. A finger that sweeps across the line from one to the
/// other parts them. At any other heading it mostly shoves the pair and swings it round.
/// </summary>
internal sealed class Singulate : CodedCell
{
    /// <summary>The angle between the robot's frame and the camera's.</summary>
    private readonly double mount;

    private double axis;
    private double gap;

    public Singulate(long seed)
        : base(seed)
    {
        Idle = 2;
        mount = Laws.Uniform(0, 180);
        AddMeasures("camera", [new("gap"), new("area"), new("axis") { Period = 180 }], ReadCamera);
        AddBehaviour("sweep", Sweep, new("heading", -90, 90));
        AddBehaviour("vibrate", Vibrate);
    }

    public override string ExpertRules() => $"""
        If gap is at least 13.5: basic
        Otherwise: {Opaque("sweep")}(heading = axis {Plus(90 - mount)}); look again
        """;

    protected override void Scatter()
    {
        axis = Luck.Uniform(-90, 90);
        gap = Luck.Chance(0.15) ? Luck.Uniform(0, 30) : Math.Abs(Noise(1));
    }

    protected override bool Works() => gap > 12;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            CellNumbers seen = run.ReadNumbers("camera");
            if (seen["gap"] >= 13.5)
            {
                break;
            }

            run.Act("sweep", Wrap(seen["axis"] + 90 - mount, 180));
        }

        run.Try();
    }

    private double?[] ReadCamera() => [Math.Max(0, gap + Noise(0.7)), Luck.Gauss(900, 40), Wrap(axis + Noise(3), 180)];

    private void Sweep(double heading)
    {
        double offSquare = Wrap(heading + mount - axis - 90, 180);
        double kept = gap * Square(Cos(offSquare));
        double wedged = 20 * Math.Exp(-Square(offSquare / 22)) * Luck.Gauss(1, 0.15);
        gap = Math.Max(kept, wedged);
        axis += 20 * Sin(2 * offSquare) + Noise(5);
    }

    private void Vibrate()
    {
        gap = Math.Abs(gap + Noise(2));
        axis += Noise(15);
    }
}
