namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A crate is emptied once its lid and its liner are off. A third of the crates are strapped, and the robot has no cutter.
/// </summary>
internal sealed class Faulty17 : CodedCell
{
    private const int Bare = 0;
    private const int Lined = 1;
    private const int Lidded = 2;
    private const int Strapped = 3;

    private int cover;

    public Faulty17(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.NeedsBehaviour;
        Fault = 0.01;
        AddStates("camera", 4, () => Luck.Misread(cover, 4, 0.01));
        AddBehaviour("lift-lid", () => Remove(Lidded));
        AddBehaviour("peel-liner", () => Remove(Lined));
    }

    protected override void Scatter() => cover = Luck.OneOf(Bare, Lined, Lidded, Lidded, Strapped, Strapped);

    protected override bool Works() => cover == Bare;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            int seen = run.ReadState("camera");
            if (seen == Bare)
            {
                break;
            }

            run.Act(seen == Lined ? "peel-liner" : "lift-lid");
        }

        run.Try();
    }

    private void Remove(int layer)
    {
        if (cover == layer && Luck.Chance(0.9))
        {
            cover--;
        }
    }
}
