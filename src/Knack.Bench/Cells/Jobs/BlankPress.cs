namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A robot lays a steel blank into a press, and must hold exactly one. Oiled blanks cling together. Flexing the grip peels off
/// the lowest, but may drop a single one too. An air knife fans the stack, so that the next pick seldom takes two.
/// </summary>
internal sealed class BlankPress : CodedCell
{
    private const int None = 0, One = 1, Several = 2, GaugeStates = 3;
    private const double MisreadChance = 0.01, EmptyPickChance = 0.05, FannedClingChance = 0.05, DropChance = 0.15;

    private readonly double clingChance;
    private readonly double peelChance;
    private int blanks;
    private bool isFanned;

    public BlankPress(long seed)
        : base(seed)
    {
        Idle = 4;
        Fault = 0.03;
        Miss = 0.02;
        clingChance = Laws.Uniform(0.35, 0.6);
        peelChance = Laws.Uniform(0.65, 0.85);
        AddStates("gauge", GaugeStates, () => Luck.Misread(Math.Min(blanks, Several), GaugeStates, MisreadChance));
        AddBehaviour("pick", Pick);
        AddBehaviour("put-back", () => blanks = None);
        AddBehaviour("flex", Flex);
        AddBehaviour("fan", () => isFanned = true);
    }

    protected override void Scatter()
    {
        blanks = Luck.OneOf(0, 0, 0, 1, 1, 2, 2, 3);
        isFanned = false;
    }

    protected override bool Works() => blanks == One;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 1)
        {
            int seen = run.ReadState("gauge");
            if (seen == One)
            {
                break;
            }

            if (seen == Several)
            {
                run.Act("flex");
            }
            else
            {
                run.Act("fan");
                run.Act("pick");
            }
        }

        run.Try();
    }

    private void Pick()
    {
        if (blanks == None && !Luck.Chance(EmptyPickChance))
        {
            blanks = Luck.Chance(isFanned ? FannedClingChance : clingChance) ? Several : One;
        }

        isFanned = false;
    }

    private void Flex()
    {
        if (blanks > None && Luck.Chance(blanks == One ? DropChance : peelChance))
        {
            blanks--;
        }
    }
}
