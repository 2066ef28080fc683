namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A plate reader takes a microplate only without its lid or foil, and with the first well at the back left. The robot can lift
/// a lid off, put one on, peel foil and regrip the plate the other way round. A lid hides the foil from the camera.
/// </summary>
internal sealed class Sealed14 : CodedCell
{
    private const int TopStates = 3, CodeStates = 2;
    private const int Bare = 0, Lid = 1, Foil = 2;
    private const int CodeSeen = 0, NoCode = 1;
    private const double LidChance = 0.5, FoilChance = 0.4, ReversedChance = 0.4;
    private const double LiftChance = 0.95, RegripChance = 0.96, TopErrorChance = 0.02;

    private readonly double peelChance;
    private readonly double noReadChance;

    private bool lidded;
    private bool foiled;
    private bool reversed;

    public Sealed14(long seed)
        : base(seed)
    {
        Fault = 0.02;
        Miss = 0.01;
        MaxReadings = 10;
        WorksIn = Taught;
        peelChance = Laws.Uniform(0.72, 0.92);
        noReadChance = Laws.Uniform(0.03, 0.1);

        AddBehaviour("unlid", () => lidded &= !Luck.Chance(LiftChance));
        AddBehaviour("lid", () => lidded |= Luck.Chance(LiftChance));
        AddBehaviour("peel", Peel);
        AddBehaviour("regrip", () => reversed ^= Luck.Chance(RegripChance));
        AddStates("top", TopStates, LookAtTop);
        AddStates("barcode", CodeStates, () => reversed || Luck.Chance(noReadChance) ? NoCode : CodeSeen);
    }

    protected override void Scatter()
    {
        lidded = Luck.Chance(LidChance);
        foiled = Luck.Chance(FoilChance);
        reversed = Luck.Chance(ReversedChance);
    }

    protected override void Prepare(string state)
    {
        lidded = false;
        foiled = false;
        reversed = false;
    }

    protected override bool Works() => !lidded && !foiled && !reversed;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0 && NextMove(run) is { } move)
        {
            run.Act(move);
        }

        run.Try();
    }

    private static string? NextMove(CellRun run) => run.ReadState("top") switch
    {
        Lid => "unlid",
        Foil => "peel",
        _ => FindsNoCode(run) && FindsNoCode(run) ? "regrip" : null,
    };

    private static bool FindsNoCode(CellRun run) => run.ReadingsLeft > 0 && run.ReadState("barcode") == NoCode;

    private void Peel()
    {
        if (!lidded && Luck.Chance(peelChance))
        {
            foiled = false;
        }
    }

    private int LookAtTop()
    {
        int underLid = foiled ? Foil : Bare;
        return Luck.Misread(lidded ? Lid : underLid, TopStates, TopErrorChance);
    }
}
