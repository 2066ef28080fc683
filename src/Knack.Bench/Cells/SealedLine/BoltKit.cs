namespace Knack.Bench.Cells.SealedLine;

/// <summary>A kit needs a given number of bolts. Its tray stands on a scale, and the feeder now and then skips a bolt.</summary>
internal sealed class BoltKit : CodedCell
{
    private const int MostStrokes = 12;

    private readonly double tare;
    private readonly double boltMass;
    private readonly double skip;
    private int bolts;

    public BoltKit(long seed)
        : base(seed)
    {
        Arguments = [new("count", 2, 10) { Step = 1 }];
        MaxReadings = 5;
        tare = Laws.Uniform(40, 90);
        boltMass = Laws.Uniform(6, 14);
        skip = Laws.Uniform(0.02, 0.05);
        AddBehaviour("feed", Feed, new("strokes", 1, MostStrokes) { Step = 1, Follows = "count" });
        AddBehaviour("tip-out", () => bolts = 0);
        AddMeasures("scale", [new("grams")], () => [tare + boltMass * bolts + Noise(0.5)]);
    }

    protected override void Scatter() => bolts = Luck.OneOf(0, 0, 0, 0, 1, 2, 3, 4);

    protected override bool Works() => bolts == (int)Math.Round(Told["count"].Number);

    protected override void Expert(CellRun run)
    {
        int wanted = (int)Math.Round(run.Arguments["count"].Number);
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 1)
        {
            int held = (int)Math.Round((run.ReadNumbers("scale")["grams"] - tare) / boltMass);
            if (held == wanted)
            {
                break;
            }

            if (held > wanted)
            {
                run.Act("tip-out");
                held = 0;
            }

            run.Act("feed", wanted - held);
        }

        run.Try();
    }

    private void Feed(double strokes)
    {
        for (int i = 0; i < Math.Round(strokes); i++)
        {
            bolts += Luck.Chance(skip) ? 0 : 1;
        }
    }
}
