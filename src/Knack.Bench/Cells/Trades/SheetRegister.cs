using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A sheet is registered under a screen printer by two nip rollers and a side jogger. Each roller also drags the other
/// corner, and both slip by an amount that depends on the sheet. The edge sensors see only 4 mm to each side, and the jogger
/// disturbs the leading edge.
/// </summary>
internal sealed class SheetRegister : CodedCell
{
    private const double View = 4; // Millimetres, as are all lengths here.
    private const double Longest = 12;

    private readonly double leftGain;
    private readonly double rightGain;
    private readonly double drag;
    private double left;
    private double right;
    private double sideGap;
    private double traction;

    public SheetRegister(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.02;
        MaxReadings = 8;
        WorksIn = Taught;
        leftGain = Laws.Sign() * Laws.Uniform(0.85, 1.15);
        rightGain = Laws.Sign() * Laws.Uniform(0.85, 1.15);
        drag = Laws.Uniform(0.1, 0.3);
        AddMeasures("edges", [new("left"), new("right"), new("side")], () => [Edge(left), Edge(right), Edge(sideGap)]);
        AddBehaviour("feed", Feed, new("left-roller", -Longest, Longest), new("right-roller", -Longest, Longest));
        AddBehaviour("jog", Jog);
    }

    protected override void Scatter()
    {
        double advance = Luck.Uniform(-8, 8);
        double skew = Luck.Uniform(-4, 4);
        left = advance + skew;
        right = advance - skew;
        sideGap = Luck.Uniform(0, 6);
        traction = Luck.Uniform(0.85, 1);
    }

    protected override void Prepare(string state)
    {
        left = Noise(0.1);
        right = Noise(0.1);
        sideGap = 0;
    }

    protected override bool Works() => Math.Abs(left) < 0.4 && Math.Abs(right) < 0.4 && sideGap < 0.4;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            CellNumbers edges = run.ReadNumbers("edges");
            if (edges["side"] > 0.3)
            {
                run.Act("jog");
            }
            else if (Math.Abs(edges["left"]) > 0.32 || Math.Abs(edges["right"]) > 0.32)
            {
                double scale = 0.93 * (1 - Square(drag));
                double leftTravel = (drag * edges["right"] - edges["left"]) / scale;
                double rightTravel = (drag * edges["left"] - edges["right"]) / scale;
                run.Act("feed", leftTravel / leftGain, rightTravel / rightGain);
            }
            else
            {
                break;
            }
        }

        run.Try();
    }

    private double Edge(double millimetres) => Math.Clamp(millimetres + Noise(0.03), -View, View);

    private void Feed(double leftRoller, double rightRoller)
    {
        double leftTravel = leftGain * leftRoller * traction;
        double rightTravel = rightGain * rightRoller * traction;
        left += leftTravel + drag * rightTravel + Noise(0.05);
        right += rightTravel + drag * leftTravel + Noise(0.05);
    }

    private void Jog()
    {
        sideGap = Math.Max(0, sideGap - Luck.Uniform(4, 8));
        left += Noise(0.6);
        right += Noise(0.6);
    }
}
