namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A field robot cuts a head of broccoli if its knife stands round the stalk and closes a set way below the crown. The camera
/// measures the head only while no leaf lies over it. The robot can creep along the row, slide the knife across, and move
/// leaves.
/// </summary>
internal sealed class Sealed03 : CodedCell
{
    private const double StartAlongMm = 150, StartAcrossMm = 100, MouthMm = 25;
    private const double LowestCrownMm = 330, HighestCrownMm = 520, SmallestHeadMm = 100, LargestHeadMm = 180;
    private const double LowestCutMm = 120, HighestCutMm = 480, CutToleranceMm = 22, HeadDepthShare = 0.6;
    private const double LongestCreepMm = 250, LongestSlideMm = 200;
    private const double CameraNoiseMm = 3.5, CreepNoiseMm = 4, SlideNoiseMm = 1.5, WheelSlipShare = 0.06;
    private const double ViewErrorChance = 0.03, LooseLeafChance = 0.9, CombChance = 0.88, CombShiftMm = 8;
    private const int ViewStates = 3;

    private readonly double traction;
    private readonly double stalkMm;

    private Cover cover;
    private double alongMm;
    private double acrossMm;
    private double crownMm;
    private double headMm;

    public Sealed03(long seed)
        : base(seed)
    {
        Fault = 0.02;
        Miss = 0.015;
        Idle = 2;
        MaxReadings = 10;
        WorksIn = Taught;
        BasicParameters = [new("height", LowestCutMm, HighestCutMm)];
        traction = Laws.Uniform(0.8, 0.97);
        stalkMm = Laws.Uniform(35, 60);

        AddBehaviour("creep", Creep, new("forward", -LongestCreepMm, LongestCreepMm));
        AddBehaviour("slide", mm => acrossMm -= mm + Noise(SlideNoiseMm), new("sideways", -LongestSlideMm, LongestSlideMm));
        AddBehaviour("blow", Blow);
        AddBehaviour("comb", Comb);
        AddStates("leaves", ViewStates, () => Luck.Misread((int)cover, ViewStates, ViewErrorChance));
        AddMeasures("camera", [new("along"), new("across"), new("crown"), new("diameter")], Look);
    }

    private enum Cover { Clear, Loose, Wrapped }

    protected override void Scatter()
    {
        cover = Luck.OneOf(Cover.Clear, Cover.Clear, Cover.Clear, Cover.Loose, Cover.Wrapped);
        alongMm = Luck.Uniform(-StartAlongMm, StartAlongMm);
        acrossMm = Luck.Uniform(-StartAcrossMm, StartAcrossMm);
        crownMm = Luck.Uniform(LowestCrownMm, HighestCrownMm);
        headMm = Luck.Uniform(SmallestHeadMm, LargestHeadMm);
    }

    protected override void Prepare(string state)
    {
        cover = Cover.Clear;
        alongMm = Noise(MouthMm / 5);
        acrossMm = Noise(MouthMm / 5);
    }

    protected override bool Works() => cover == Cover.Clear
        && double.Hypot(alongMm, acrossMm) < MouthMm
        && Math.Abs(Sent("height") - BestCut(crownMm, headMm)) < CutToleranceMm;

    protected override void Expert(CellRun run)
    {
        double cutMm = (LowestCutMm + HighestCutMm) / 2;
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 1)
        {
            CellNumbers head = run.ReadNumbers("camera");
            if (double.IsNaN(head["crown"]))
            {
                run.Act("comb");
                continue;
            }

            cutMm = BestCut(head["crown"], head["diameter"]);
            if (double.Hypot(head["along"], head["across"]) < 0.65 * MouthMm)
            {
                break;
            }

            run.Act("creep", Math.Clamp(head["along"] / traction, -LongestCreepMm, LongestCreepMm));
            run.Act("slide", Math.Clamp(head["across"], -LongestSlideMm, LongestSlideMm));
        }

        run.Try(Math.Clamp(cutMm, LowestCutMm, HighestCutMm));
    }

    private double BestCut(double topMm, double diameterMm) => topMm - HeadDepthShare * diameterMm - stalkMm;

    private void Creep(double mm) => alongMm -= mm * (traction + Noise(WheelSlipShare)) + Noise(CreepNoiseMm);

    private void Blow()
    {
        if (cover == Cover.Loose && Luck.Chance(LooseLeafChance))
        {
            cover = Cover.Clear;
        }
    }

    /// <summary>The comb moves any leaf, but it bends the plant a little.</summary>
    private void Comb()
    {
        alongMm += Noise(CombShiftMm);
        acrossMm += Noise(CombShiftMm);
        if (Luck.Chance(CombChance))
        {
            cover = Cover.Clear;
        }
    }

    private double?[]? Look() => cover == Cover.Clear ? [Seen(alongMm), Seen(acrossMm), Seen(crownMm), Seen(headMm)] : null;

    private double Seen(double mm) => mm + Noise(CameraNoiseMm);
}
