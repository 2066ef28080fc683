namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A harvester snips the stem of a strawberry. The cutter must stand in front of the stem, and is rolled to match its lean.
/// A leaf may hide the stem from the camera, or a green berry may hang in the way. Brushing that aside swings the stem too.
/// </summary>
internal sealed class Strawberry : CodedCell
{
    private const int Clear = 0, Leaf = 1, Neighbour = 2, ViewStates = 3;
    private const double ToleranceMm = 8, ToleranceDegrees = 12;
    private const double StartMm = 35, StartLeanDegrees = 30, MaxSlideMm = 50, MaxRollDegrees = 45;
    private const double CameraNoiseMm = 1, CameraNoiseDegrees = 2, SlideNoiseMm = 1;
    private const double SwingMm = 6, SwingDegrees = 4;
    private const double LeafChance = 0.35, NeighbourChance = 0.3, BrushChance = 0.9, MisreadChance = 0.02;

    private readonly double cameraOffsetMm;
    private readonly double cameraRollDegrees;
    private readonly double blowChance;
    private double stemMm;
    private double leanDegrees;
    private bool hasLeaf;
    private bool hasNeighbour;

    public Strawberry(long seed)
        : base(seed)
    {
        Idle = 1;
        Fault = 0.04;
        MaxReadings = 12;
        MaxTries = 2;
        BasicParameters = [new("roll", -MaxRollDegrees, MaxRollDegrees)];
        cameraOffsetMm = Laws.Uniform(-12, 12);
        cameraRollDegrees = Laws.Uniform(-6, 6);
        blowChance = Laws.Uniform(0.75, 0.95);
        AddStates("view", ViewStates, () => Luck.Misread(View, ViewStates, MisreadChance));
        AddMeasures("stem", [new("x"), new("lean")], ReadStem);
        AddBehaviour("blow", () => hasLeaf &= !Luck.Chance(blowChance));
        AddBehaviour("brush", Brush);
        AddBehaviour("slide", mm => stemMm -= mm + Noise(SlideNoiseMm), new("mm", -MaxSlideMm, MaxSlideMm));
    }

    private int View => hasLeaf ? Leaf : hasNeighbour ? Neighbour : Clear;

    protected override void Scatter()
    {
        stemMm = Luck.Uniform(-StartMm, StartMm);
        leanDegrees = Luck.Uniform(-StartLeanDegrees, StartLeanDegrees);
        hasLeaf = Luck.Chance(LeafChance);
        hasNeighbour = Luck.Chance(NeighbourChance);
    }

    protected override bool Works()
    {
        bool isAligned = Math.Abs(stemMm) < ToleranceMm && Math.Abs(Sent("roll") - leanDegrees) < ToleranceDegrees;
        bool isCut = isAligned && View == Clear;
        Swing();
        return isCut;
    }

    protected override void Expert(CellRun run)
    {
        bool isPicked = false;
        while (!isPicked && run.TriesLeft > 0)
        {
            double roll = Approach(run);
            isPicked = run.Try(Math.Clamp(roll, -MaxRollDegrees, MaxRollDegrees));
        }
    }

    /// <summary>Clears the way and lines the cutter up, and gives the stem's lean.</summary>
    private double Approach(CellRun run)
    {
        double lean = 0;
        while (run.ReadingsLeft > 1 && run.BehavioursLeft > 0)
        {
            int view = run.ReadState("view");
            if (view != Clear)
            {
                run.Act(view == Leaf ? "blow" : "brush");
                continue;
            }

            CellNumbers seen = run.ReadNumbers("stem");
            double offMm = seen["x"] - cameraOffsetMm;
            if (double.IsNaN(offMm))
            {
                continue;
            }

            lean = seen["lean"] - cameraRollDegrees;
            if (Math.Abs(offMm) > ToleranceMm / 2)
            {
                run.Act("slide", Math.Clamp(offMm, -MaxSlideMm, MaxSlideMm));
            }

            break;
        }

        return lean;
    }

    private double?[]? ReadStem() => hasLeaf
        ? null
        : [stemMm + cameraOffsetMm + Noise(CameraNoiseMm), leanDegrees + cameraRollDegrees + Noise(CameraNoiseDegrees)];

    private void Brush()
    {
        hasNeighbour &= !Luck.Chance(BrushChance);
        Swing();
    }

    private void Swing()
    {
        stemMm += Noise(SwingMm);
        leanDegrees += Noise(SwingDegrees);
    }
}
