namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A pusher brings a box under a stamp. It cannot pull, and four boxes in ten have coasted past the mark.
/// </summary>
internal sealed class Faulty02 : CodedCell
{
    private const double Longest = 100; // Millimetres, as are all lengths here.

    private readonly double gain;
    private double pastMark;

    public Faulty02(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.NeedsBehaviour;
        Fault = 0.01;
        WorksIn = Taught;
        gain = Laws.Uniform(0.85, 1.1);
        AddMeasures("laser", [new("position"), new("gloss")], () => [pastMark + Noise(0.3), Luck.Uniform(20, 80)]);
        AddBehaviour("push", stroke => pastMark += gain * stroke * Luck.Gauss(1, 0.02), new("stroke", 0, Longest));
    }

    protected override void Scatter() => pastMark = Luck.Uniform(-55, 45);

    protected override void Prepare(string state) => pastMark = Noise(1);

    protected override bool Works() => Math.Abs(pastMark) < 5;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double position = run.ReadNumbers("laser")["position"];
            if (position > -4)
            {
                break;
            }

            run.Act("push", Math.Min(Longest, -position / gain));
        }

        run.Try();
    }
}
