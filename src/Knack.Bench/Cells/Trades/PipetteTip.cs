namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A pipetting robot draws a sample, which takes an unused tip that is seated airtight. The camera cannot see a loose tip,
/// and the pressure test cannot tell a used tip from a new one. Picking up with a tip already on jams a second one onto it.
/// </summary>
internal sealed class PipetteTip : CodedCell
{
    private const int SeenNone = 0;
    private const int SeenDry = 1;
    private const int SeenWet = 2;
    private const int SeenLong = 3;
    private const int Sealing = 1;

    private readonly double seatingChance;
    private int tips;
    private bool isUsed;
    private bool isSeated;

    public PipetteTip(long seed)
        : base(seed)
    {
        Fault = 0.02;
        MaxReadings = 8;
        WorksIn = Taught;
        seatingChance = Laws.Uniform(0.6, 0.85);
        AddStates("camera", 4, () => Luck.Misread(Look(), 4, 0.02));
        AddStates("pressure", 2, () => Luck.Misread(tips == 1 && isSeated ? Sealing : 0, 2, 0.02));
        AddStates("deck-light", 2, () => Luck.Next(2));
        AddBehaviour("eject", Eject);
        AddBehaviour("pick-up", PickUp);
        AddBehaviour("press-home", () => isSeated |= Luck.Chance(0.85));
        AddBehaviour("blow-out", () => isSeated &= Luck.Chance(0.8));
    }

    protected override void Scatter()
    {
        tips = Luck.OneOf(0, 0, 1, 1, 1);
        isUsed = Luck.Chance(0.6);
        isSeated = Luck.Chance(0.6);
    }

    protected override void Prepare(string state)
    {
        tips = 1;
        isUsed = false;
        isSeated = true;
    }

    protected override bool Works() => tips == 1 && isSeated && !isUsed;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft >= 2)
        {
            int seen = run.ReadState("camera");
            if (seen == SeenDry && run.ReadingsLeft > 0 && run.ReadState("pressure") == Sealing)
            {
                break;
            }

            if (seen is SeenWet or SeenLong)
            {
                run.Act("eject");
            }

            run.Act(seen == SeenDry ? "press-home" : "pick-up");
        }

        run.Try();
    }

    private int Look() => tips switch
    {
        0 => SeenNone,
        1 when isUsed => SeenWet,
        1 => SeenDry,
        _ => SeenLong,
    };

    private void Eject()
    {
        if (Luck.Chance(0.95))
        {
            tips = 0;
        }
    }

    private void PickUp()
    {
        if (Luck.Chance(0.05))
        {
            // This place in the rack was empty.
            return;
        }

        tips = Math.Min(2, tips + 1);
        isUsed = false;
        isSeated = Luck.Chance(seatingChance);
    }
}
