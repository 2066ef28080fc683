namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A circuit board enters a tester face up and connector first. One sensor tells the face and another the end, but only one
/// reading is allowed.
/// </summary>
internal sealed class Faulty20 : OneShotCell
{
    private const int Wrong = 1;

    private bool isFaceDown;
    private bool isReversed;

    public Faulty20(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.MoreReadings;
        Fault = 0.01;
        MaxReadings = 1;
        WorksIn = Taught;
        AddStates("face", 2, () => isFaceDown ? Wrong : 0);
        AddStates("end", 2, () => isReversed ? Wrong : 0);
        AddBehaviour("flip", () => isFaceDown = !isFaceDown);
        AddBehaviour("reverse", () => isReversed = !isReversed);
    }

    protected override void DrawStart()
    {
        isFaceDown = Luck.Chance(0.5);
        isReversed = Luck.Chance(0.4);
    }

    protected override void Prepare(string state)
    {
        isFaceDown = false;
        isReversed = false;
    }

    protected override bool IsReady() => !isFaceDown && !isReversed;

    protected override void Expert(CellRun run)
    {
        if (run.ReadState("face") == Wrong)
        {
            run.Act("flip");
        }

        run.Try();
    }
}
