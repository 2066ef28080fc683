namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// An instrument must be switched on before it takes a sample. Its push button toggles it, but registers only every other
/// press, and the one reading allowed leaves none to verify a press.
/// </summary>
internal sealed class Faulty09 : OneShotCell
{
    private const int On = 1;

    private bool isOn;

    public Faulty09(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.MoreReadings;
        Fault = 0.01;
        MaxReadings = 1;
        AddStates("lamp", 2, () => isOn ? On : 0);
        AddBehaviour("press", () => isOn ^= Luck.Chance(0.5));
    }

    protected override void DrawStart() => isOn = Luck.Chance(0.25);

    protected override bool IsReady() => isOn;

    protected override void Expert(CellRun run)
    {
        if (run.ReadState("lamp") != On)
        {
            run.Act("press");
        }

        run.Try();
    }
}
