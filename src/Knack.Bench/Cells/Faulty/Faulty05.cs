namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A bracket is slid under a riveter. Left-hand and right-hand brackets have their holes on opposite sides of the middle, and
/// the camera sees only the outline that they share.
/// </summary>
internal sealed class Faulty05 : OneShotCell
{
    private const double Longest = 50; // Millimetres, as are all lengths here.

    private readonly double gain;
    private readonly double holeOffset;
    private double middle;
    private int hand;

    public Faulty05(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.StateBehavesLikeTwo;
        Fault = 0.01;
        WorksIn = Taught;
        gain = Laws.Sign() * Laws.Uniform(0.9, 1.1);
        holeOffset = Laws.Uniform(5, 9);
        AddMeasures("camera", [new("middle"), new("length")], () => [middle + Noise(0.15), Luck.Gauss(80, 0.2)]);
        AddBehaviour("slide", travel => middle += gain * travel + Noise(0.3), new("millimetres", -Longest, Longest));
    }

    protected override void DrawStart()
    {
        middle = Luck.Uniform(-25, 25);
        hand = Luck.Chance(0.55) ? 1 : -1;
    }

    protected override void Prepare(string state) => middle = -hand * holeOffset + Noise(0.4);

    protected override bool IsReady() => Math.Abs(middle + hand * holeOffset) < 2;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double hole = run.ReadNumbers("camera")["middle"] + holeOffset;
            if (Math.Abs(hole) < 1.5)
            {
                break;
            }

            run.Act("slide", -hole / gain);
        }

        run.Try();
    }
}
