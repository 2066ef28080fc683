namespace Knack.Bench.Cells.SealedAlone;

/// <summary>A gripper takes a sawn billet from a V-block, at its middle and with the clamp open. Lengths are in mm.</summary>
/// <remarks>
/// Putting back lays a lifted billet against the block's stop, and always closes the clamp. Only a reset brings another length.
/// </remarks>
internal sealed class SawnBillet : CodedCell
{
    private const int Open = 0, Closed = 1;
    private const double Slack = 60, Reach = 160, Tolerance = 8;

    private readonly double taughtEnd;
    private readonly double taughtLength;
    private readonly double toolOffset;
    private double end;
    private double length;
    private bool clamped;

    public SawnBillet(long seed)
        : base(seed)
    {
        WorksIn = Taught;
        taughtEnd = Laws.Uniform(20, 40);
        taughtLength = Laws.Uniform(100, 120);
        toolOffset = Laws.Uniform(-10, 10);
        BasicParameters = [new("along", 0, Reach) { Taught = Middle(taughtEnd, taughtLength) }];
        AddBehaviour("toggle-clamp", () => clamped = !clamped);
        AddBehaviour("slide", Slide, new("mm", -40, 40));
        AddStates("clamp", 2, () => clamped ? Closed : Open);
        AddMeasures("scanner", [new("end"), new("length")], () => [end + Noise(0.7), length + Noise(0.7)]);
    }

    protected override void Scatter()
    {
        end = Luck.Uniform(0, Slack);
        length = Luck.Uniform(70, 150);
        clamped = Luck.Chance(0.5);
    }

    protected override void Prepare(string state)
    {
        end = taughtEnd + Noise(1);
        length = taughtLength;
        clamped = false;
    }

    protected override bool Works()
    {
        bool balanced = Math.Abs(Sent("along") - Middle(end, length)) < Tolerance;

        // Gripped off its middle, it tips out of the jaws and falls back into the block.
        if (!balanced)
        {
            Slide(Noise(6));
        }

        return balanced && !clamped;
    }

    protected override void AfterPuttingBack()
    {
        if (Done)
        {
            end = Math.Abs(Noise(2));
        }

        clamped = true;
    }

    protected override void Expert(CellRun run)
    {
        // One reading is kept for the scanner.
        while (run.ReadingsLeft > 1 && run.ReadState("clamp") == Closed)
        {
            run.Act("toggle-clamp");
        }

        CellNumbers seen = run.ReadNumbers("scanner");
        run.Try(Math.Clamp(Middle(seen["end"], seen["length"]), 0, Reach));
    }

    private double Middle(double nearEnd, double whole) => nearEnd + whole / 2 + toolOffset;

    private void Slide(double mm)
    {
        if (!clamped)
        {
            end = Math.Clamp(end + mm + Noise(1), 0, Slack);
        }
    }
}
