namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A pipetting robot draws the plasma from a tube of spun blood, and chooses how high the tip stands. It must stand just above
/// the red cells. A cloudy sample must be spun again first. A switch shows whether a tip is on, but not whether it is used.
/// </summary>
internal sealed class Plasma : CodedCell
{
    private const int Bare = 0, Fitted = 1, SwitchStates = 2;
    private const double LowestMm = 15, HighestMm = 55, LeastMarginMm = 1.5, MostMarginMm = 7.5;
    private const double LeastCellsMm = 20, MostCellsMm = 42, LeastPlasmaMm = 20, MostPlasmaMm = 35, CameraNoiseMm = 0.5;
    private const double HazeLimitPercent = 20, ClearHazePercent = 12, WorstHazePercent = 60, HazeNoisePercent = 1.2;
    private const double CloudyChance = 0.3, TipChance = 0.6, UsedChance = 0.5, MisreadChance = 0.005;
    private const double PackingMmPerPercent = 0.06;

    private readonly double cameraOffsetMm;
    private readonly double hazeLeftShare;
    private readonly double fitChance;
    private double cellsMm;
    private double surfaceMm;
    private double hazePercent;
    private bool hasTip;
    private bool isUsed;

    public Plasma(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.01;
        Miss = 0.01;
        BasicParameters = [new("height", LowestMm, HighestMm)];
        cameraOffsetMm = Laws.Uniform(-4, 4);
        hazeLeftShare = Laws.Uniform(0.15, 0.35);
        fitChance = Laws.Uniform(0.9, 0.98);
        AddStates("tip", SwitchStates, () => Luck.Misread(hasTip ? Fitted : Bare, SwitchStates, MisreadChance));
        AddMeasures("camera", [new("cells"), new("surface"), new("haze")], ReadCamera);
        AddBehaviour("eject", () => hasTip = false);
        AddBehaviour("fit", Fit);
        AddBehaviour("spin", Spin);
    }

    protected override void Scatter()
    {
        cellsMm = Luck.Uniform(LeastCellsMm, MostCellsMm);
        surfaceMm = cellsMm + Luck.Uniform(LeastPlasmaMm, MostPlasmaMm);
        hazePercent = Luck.Uniform(0, Luck.Chance(CloudyChance) ? WorstHazePercent : ClearHazePercent);
        hasTip = Luck.Chance(TipChance);
        isUsed = Luck.Chance(UsedChance);
    }

    protected override bool Works()
    {
        double marginMm = Sent("height") - cellsMm;
        return hasTip && !isUsed && hazePercent < HazeLimitPercent && marginMm is > LeastMarginMm and < MostMarginMm;
    }

    protected override void Expert(CellRun run)
    {
        const int CameraReadings = 3;
        run.Act("eject");
        do
        {
            run.Act("fit");
        }
        while (run.ReadingsLeft > CameraReadings && run.ReadState("tip") == Bare);

        CellNumbers seen = run.ReadNumbers("camera");
        while (seen["haze"] > HazeLimitPercent - 3 * HazeNoisePercent && run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            run.Act("spin");
            seen = run.ReadNumbers("camera");
        }

        double heightMm = seen["cells"] - cameraOffsetMm + (LeastMarginMm + MostMarginMm) / 2;
        run.Try(Math.Clamp(heightMm, LowestMm, HighestMm));
    }

    private double?[] ReadCamera() =>
    [
        cellsMm + cameraOffsetMm + Noise(CameraNoiseMm),
        surfaceMm + cameraOffsetMm + Noise(CameraNoiseMm),
        hazePercent + Noise(HazeNoisePercent),
    ];

    private void Fit()
    {
        if (!hasTip && Luck.Chance(fitChance))
        {
            hasTip = true;
            isUsed = false;
        }
    }

    private void Spin()
    {
        cellsMm -= PackingMmPerPercent * hazePercent;
        hazePercent *= hazeLeftShare;
    }
}
