namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// Suction cups open a paper bag that lies flat with its mouth to the front. They lose the porous paper four times in ten.
/// That does no harm, but only one try is allowed.
/// </summary>
internal sealed class Faulty01 : CodedCell
{
    private const int Ready = 0;
    private const int Reversed = 1;
    private const int Creased = 2;

    private bool isReversed;
    private bool isCreased;

    public Faulty01(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.MoreTries;
        Fault = 0.01;
        Miss = 0.4;
        AddStates("camera", 3, Look);
        AddBehaviour("turn", () => isReversed = !isReversed);
        AddBehaviour("smooth", () => isCreased &= Luck.Chance(0.1));
    }

    protected override void Scatter()
    {
        isReversed = Luck.Chance(0.5);
        isCreased = Luck.Chance(0.4);
    }

    protected override bool Works() => Look() == Ready;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            int seen = run.ReadState("camera");
            if (seen == Ready)
            {
                break;
            }

            run.Act(seen == Creased ? "smooth" : "turn");
        }

        run.Try();
    }

    private int Look()
    {
        if (isCreased)
        {
            return Creased;
        }

        return isReversed ? Reversed : Ready;
    }
}
