namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A filleting machine takes a fish only singly, head first and with its belly to the left. At the infeed a robot can swing a
/// fish end for end, roll it over, or shake the tray to part two fish. One camera tells the heading, and another the side.
/// </summary>
internal sealed class Sealed10 : CodedCell
{
    private const int HeadingStates = 3, SideStates = 2;
    private const int HeadFirst = 0, TailFirst = 1, Pair = 2;
    private const int BellyLeft = 0, BellyRight = 1;
    private const double PairChance = 0.2, PartChance = 0.85, HeadingErrorChance = 0.02;

    private readonly double slipChance;
    private readonly double sideErrorChance;

    private bool paired;
    private bool headFirst;
    private bool bellyLeft;

    public Sealed10(long seed)
        : base(seed)
    {
        Fault = 0.02;
        Miss = 0.01;
        Idle = 4;
        MaxReadings = 10;
        WorksIn = Taught;
        slipChance = Laws.Uniform(0.06, 0.18);
        sideErrorChance = Laws.Uniform(0.02, 0.04);

        AddBehaviour("swing", Swing);
        AddBehaviour("roll", () => bellyLeft ^= Grips());
        AddBehaviour("shake", Shake);
        AddStates("heading", HeadingStates, LookAtHeading);
        AddStates("side", SideStates, LookAtSide);
    }

    protected override void Scatter()
    {
        paired = Luck.Chance(PairChance);
        Tumble();
    }

    protected override void Prepare(string state)
    {
        paired = false;
        headFirst = true;
        bellyLeft = true;
    }

    protected override bool Works() => !paired && headFirst && bellyLeft;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0 && NextMove(run) is { } move)
        {
            run.Act(move);
        }

        run.Try();
    }

    private static string? NextMove(CellRun run) => run.ReadState("heading") switch
    {
        Pair => "shake",
        TailFirst => "swing",
        _ => BellyLooksRight(run) ? "roll" : null,
    };

    /// <summary>Reads the side until one answer leads by two, or no reading is left.</summary>
    private static bool BellyLooksRight(CellRun run)
    {
        int lead = 0;
        while (run.ReadingsLeft > 0 && Math.Abs(lead) < 2)
        {
            lead += run.ReadState("side") == BellyRight ? 1 : -1;
        }

        return lead > 0;
    }

    private bool Grips() => !paired && !Luck.Chance(slipChance);

    /// <summary>A half turn on the tray also brings the belly to the other side.</summary>
    private void Swing()
    {
        if (Grips())
        {
            headFirst = !headFirst;
            bellyLeft = !bellyLeft;
        }
    }

    private void Shake()
    {
        paired &= !Luck.Chance(PartChance);
        Tumble();
    }

    private void Tumble()
    {
        headFirst = Luck.Chance(0.5);
        bellyLeft = Luck.Chance(0.5);
    }

    private int LookAtHeading()
    {
        int heading = headFirst ? HeadFirst : TailFirst;
        return Luck.Misread(paired ? Pair : heading, HeadingStates, HeadingErrorChance);
    }

    private int LookAtSide() => Luck.Misread(bellyLeft ? BellyLeft : BellyRight, SideStates, paired ? 0.5 : sideErrorChance);
}
