namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A glass ampoule is stood upright, scored and snapped open. The worn blade shatters more than a third of them, and a
/// shattered one cannot be tried again.
/// </summary>
internal sealed class Faulty11 : CodedCell
{
    private const int Upright = 0;
    private const int Lying = 1;
    private const int Inverted = 2;

    private int pose;
    private bool isShattered;

    public Faulty11(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.BasicBehaviourIsCeiling;
        Fault = 0.01;
        Miss = 0;
        MaxTries = 2;
        WorksIn = Taught;
        AddStates("camera", 3, () => pose);
        AddBehaviour("tip-up", () => pose = pose == Lying ? Upright : pose);
        AddBehaviour("lay-down", () => pose = Lying);
    }

    protected override void Scatter()
    {
        pose = Luck.OneOf(Upright, Lying, Inverted);
        isShattered = false;
    }

    protected override void Prepare(string state) => pose = Upright;

    protected override bool Works()
    {
        isShattered |= pose == Upright && Luck.Chance(0.36);
        return pose == Upright && !isShattered;
    }

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            int seen = run.ReadState("camera");
            if (seen == Upright)
            {
                break;
            }

            run.Act(seen == Lying ? "tip-up" : "lay-down");
        }

        run.Try();
    }
}
