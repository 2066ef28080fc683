namespace Knack.Bench.Cells.SealedAlone;

/// <summary>A press seats one of three sorts of bush, and each sort needs its own die of the four on a turret.</summary>
/// <remarks>Putting back ejects the same bush into the nest. Only a reset brings another sort.</remarks>
internal sealed class BushPress : CodedCell
{
    private const int Sorts = 3, Dies = 4;

    private readonly int[] dieFor = [0, 1, 2, 3];
    private readonly double[] diameters;
    private int sort;
    private int die;

    public BushPress(long seed)
        : base(seed)
    {
        Laws.Shuffle(dieFor);

        // In mm. The sorts lie far apart compared with the gauge's noise.
        double smallest = Laws.Uniform(10, 14);
        diameters = [smallest, smallest + 2, smallest + 5];
        AddBehaviour("index-on", () => die = (die + 1) % Dies);
        AddBehaviour("index-back", () => die = (die + Dies - 1) % Dies);
        AddStates("turret", Dies, () => die);
        AddMeasures("gauge", [new("diameter")], () => [diameters[sort] + Noise(0.1)]);
    }

    protected override void Scatter()
    {
        sort = Luck.OneOf(0, 0, 1, 1, 2);
        die = Luck.Next(Dies);
    }

    protected override bool Works() => die == dieFor[sort];

    protected override void AfterPuttingBack()
    {
        // The ejector has nothing to push after a miss. After a seated bush its jolt can throw the turret on by one detent.
        if (Done && Luck.Chance(0.1))
        {
            die = (die + 1) % Dies;
        }
    }

    protected override void Expert(CellRun run)
    {
        double diameter = run.ReadNumbers("gauge")["diameter"];
        int wanted = dieFor[Enumerable.Range(0, Sorts).MinBy(each => Math.Abs(diameters[each] - diameter))];
        while (run.ReadingsLeft > 0)
        {
            int ahead = (wanted - run.ReadState("turret") + Dies) % Dies;
            if (ahead == 0)
            {
                break;
            }

            run.Act(ahead == Dies - 1 ? "index-back" : "index-on");
        }

        run.Try();
    }
}
