namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A welding torch is serviced before it strikes an arc. The nozzle must be clean, and the wire freshly cut and sticking out
/// by the right length. The cutter reaches only a long wire, the reamer mangles the wire's end, and no sensor shows that end.
/// </summary>
internal sealed class WeldingTorch : CodedCell
{
    private const int Clean = 0;
    private const int Clogged = 2;
    private const double Longest = 20; // Millimetres, as are all lengths here.

    private readonly double cutterAt;
    private readonly double goal;
    private readonly double feedGain;
    private int spatter;
    private double stickOut;
    private bool isSharp;

    public WeldingTorch(long seed)
        : base(seed)
    {
        Idle = 3;
        Fault = 0.01;
        MaxReadings = 7;
        WorksIn = Taught;
        cutterAt = Laws.Uniform(17, 20);
        goal = Laws.Uniform(10, 14);
        feedGain = Laws.Uniform(0.85, 1.05);
        AddStates("nozzle", Clogged + 1, () => Luck.Misread(spatter, Clogged + 1, 0.02));
        AddMeasures("wire", [new("stick-out"), new("gas-bar")], () => [stickOut + Noise(0.15), Luck.Gauss(4, 0.1)]);
        AddBehaviour("feed", Feed, new("millimetres", -Longest, Longest));
        AddBehaviour("cut", Cut);
        AddBehaviour("ream", Ream);
    }

    protected override void Scatter()
    {
        spatter = Luck.OneOf(Clean, Clean, 1, 1, Clogged);
        stickOut = Luck.Uniform(5, 24);
        isSharp = Luck.Chance(0.35);
    }

    protected override void Prepare(string state)
    {
        spatter = Clean;
        stickOut = goal + Noise(0.3);
        isSharp = true;
    }

    protected override bool Works() => spatter == Clean && Math.Abs(stickOut - goal) < 1.5 && Luck.Chance(isSharp ? 1 : 0.3);

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 3 && run.ReadState("nozzle") != Clean)
        {
            run.Act("ream");
        }

        run.Act("feed", Longest);
        run.Act("cut");
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            double lacking = goal - run.ReadNumbers("wire")["stick-out"];
            if (Math.Abs(lacking) < 1.1)
            {
                break;
            }

            run.Act("feed", Math.Clamp(lacking / feedGain, -Longest, Longest));
        }

        run.Try();
    }

    private void Feed(double millimetres) =>
        stickOut = Math.Clamp(stickOut + feedGain * millimetres * Luck.Gauss(1, 0.07), 0, 50);

    private void Cut()
    {
        if (stickOut > cutterAt)
        {
            stickOut = cutterAt;
            isSharp = true;
        }
    }

    private void Ream()
    {
        isSharp = false;
        if (Luck.Chance(0.9))
        {
            spatter = Math.Max(Clean, spatter - 1);
        }
    }
}
