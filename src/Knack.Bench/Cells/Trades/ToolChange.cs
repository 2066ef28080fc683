namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A robot deburrs a casting, for which it needs one of three tools on an airtight coupling. The tool rack has a cover, which
/// must be open for a change and shut before chips fly. Chips on the coupling can be blown off only while it is bare.
/// </summary>
internal sealed class ToolChange : CodedCell
{
    private const int Bare = 0;
    private const int Tools = 3;
    private const int Airtight = 1;

    private readonly int spindle;
    private int tool;
    private bool isCoverOpen;
    private bool hasChips;

    public ToolChange(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.01;
        spindle = Laws.Next(1, Tools + 1);
        AddStates("tool-id", Tools + 1, () => tool);
        AddStates("air", 2, () => Luck.Misread(tool != Bare && !hasChips ? Airtight : 0, 2, 0.01));
        AddStates("cover", 2, () => isCoverOpen ? 1 : 0);
        AddBehaviour("open-cover", () => isCoverOpen = true);
        AddBehaviour("shut-cover", () => isCoverOpen = false);
        AddBehaviour("park", Park);
        AddBehaviour("blow", Blow);
        foreach (int slot in Enumerable.Range(1, Tools))
        {
            AddBehaviour($"fetch-{slot}", () => Fetch(slot));
        }
    }

    protected override void Scatter()
    {
        tool = Luck.Next(Tools + 1);
        isCoverOpen = Luck.Chance(0.3);
        hasChips = Luck.Chance(0.25);
    }

    protected override bool Works() => tool == spindle && !hasChips && !isCoverOpen;

    protected override void Expert(CellRun run)
    {
        const int MovesOfAChange = 4;
        while (run.ReadingsLeft >= 2 && run.BehavioursLeft > MovesOfAChange)
        {
            if (run.ReadState("tool-id") == spindle && run.ReadState("air") == Airtight)
            {
                break;
            }

            run.Act("open-cover");
            run.Act("park");
            run.Act("blow");
            run.Act($"fetch-{spindle}");
        }

        run.Act("shut-cover");
        run.Try();
    }

    private void Park()
    {
        if (isCoverOpen)
        {
            tool = Bare;
        }
    }

    private void Blow()
    {
        if (tool == Bare && Luck.Chance(0.95))
        {
            hasChips = false;
        }
    }

    private void Fetch(int slot)
    {
        if (isCoverOpen && tool == Bare)
        {
            tool = slot;
        }
    }
}
