namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A stud is welded onto a plate at the right stand-off. The failing power source spoils a third of the welds even then, and
/// a spoilt spot cannot be welded again.
/// </summary>
internal sealed class Faulty07 : CodedCell
{
    private readonly double gain;
    private readonly double goalMillimetres;
    private double standOff;
    private bool isSpoilt;

    public Faulty07(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.BasicBehaviourIsCeiling;
        Fault = 0.01;
        Miss = 0;
        WorksIn = Taught;
        gain = Laws.Sign() * Laws.Uniform(0.85, 1.15);
        goalMillimetres = Laws.Uniform(3, 5);
        AddMeasures("laser", [new("stand-off"), new("celsius")], () => [standOff + Noise(0.05), Luck.Gauss(30, 4)]);
        AddBehaviour("lift", travel => standOff = Math.Max(0, standOff + gain * travel + Noise(0.08)), new("travel", -10, 10));
    }

    protected override void Scatter()
    {
        standOff = Luck.Uniform(0.5, 10);
        isSpoilt = false;
    }

    protected override void Prepare(string state) => standOff = goalMillimetres + Noise(0.15);

    protected override bool Works()
    {
        isSpoilt |= Math.Abs(standOff - goalMillimetres) > 0.7 || Luck.Chance(0.34);
        return !isSpoilt;
    }

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double lacking = goalMillimetres - run.ReadNumbers("laser")["stand-off"];
            if (Math.Abs(lacking) < 0.5)
            {
                break;
            }

            run.Act("lift", lacking / gain);
        }

        run.Try();
    }
}
