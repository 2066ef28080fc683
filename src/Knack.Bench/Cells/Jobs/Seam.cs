namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A robot welds a seam. The torch must stand over the seam, the gas nozzle must be clean, and the wire must stick out the right
/// length. The cutter trims a long wire to that length. The reamer cleans the nozzle, but pushes the wire back.
/// </summary>
internal sealed class Seam : CodedCell
{
    private const int Clean = 0, Spattered = 1, NozzleStates = 2;
    private const double SeamToleranceMm = 0.8, StartSeamMm = 5, MaxShiftMm = 7, ShiftNoiseMm = 0.08, LaserNoiseMm = 0.1;
    private const double WireToleranceMm = 2.5, LongestStartMm = 28, WireNoiseMm = 0.3, ReamedMm = 4;
    private const double SpatterChance = 0.45, ReamChance = 0.92, MisreadChance = 0.01, GlintChance = 0.03;
    private const int ReadingsPerRound = 2;

    private readonly double wantedWireMm;
    private readonly double feedMm;
    private readonly double laserOffsetMm;
    private readonly int shiftSign;
    private double seamMm;
    private double wireMm;
    private int nozzle;

    public Seam(long seed)
        : base(seed)
    {
        Idle = 3;
        Fault = 0.02;
        Miss = 0.02;
        MaxReadings = 8;
        WorksIn = Taught;
        wantedWireMm = Laws.Uniform(11, 15);
        feedMm = Laws.Uniform(16, 20);
        laserOffsetMm = Laws.Uniform(-2, 2);
        shiftSign = Laws.Sign();
        AddStates("gas-flow", NozzleStates, () => Luck.Misread(nozzle, NozzleStates, MisreadChance));
        AddMeasures("laser", [new("seam"), new("wire")], ReadLaser);
        AddBehaviour("shift", mm => seamMm -= shiftSign * mm + Noise(ShiftNoiseMm), new("mm", -MaxShiftMm, MaxShiftMm));
        AddBehaviour("feed", () => wireMm += feedMm + Noise(WireNoiseMm));
        AddBehaviour("trim", () => wireMm = Math.Min(wireMm, wantedWireMm + Noise(WireNoiseMm)));
        AddBehaviour("ream", Ream);
    }

    protected override void Scatter()
    {
        seamMm = Luck.Uniform(-StartSeamMm, StartSeamMm);
        wireMm = Luck.Uniform(0, LongestStartMm);
        nozzle = Luck.Chance(SpatterChance) ? Spattered : Clean;
    }

    protected override void Prepare(string state)
    {
        seamMm = Noise(2 * ShiftNoiseMm);
        wireMm = wantedWireMm + Noise(WireNoiseMm);
        nozzle = Clean;
    }

    protected override bool Works() =>
        nozzle == Clean && Math.Abs(seamMm) < SeamToleranceMm && Math.Abs(wireMm - wantedWireMm) < WireToleranceMm;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft >= ReadingsPerRound && run.BehavioursLeft > 0)
        {
            if (run.ReadState("gas-flow") == Spattered)
            {
                run.Act("ream");
                continue;
            }

            CellNumbers seen = run.ReadNumbers("laser");
            double offMm = seen["seam"] - laserOffsetMm;
            double longMm = seen["wire"] - wantedWireMm;
            bool isWireWrong = Math.Abs(longMm) > WireToleranceMm * 2 / 3;
            if (!isWireWrong && Math.Abs(offMm) <= SeamToleranceMm / 2)
            {
                break;
            }

            if (Math.Abs(offMm) > SeamToleranceMm / 2)
            {
                run.Act("shift", Math.Clamp(shiftSign * offMm, -MaxShiftMm, MaxShiftMm));
            }

            if (isWireWrong && longMm < 0 && run.BehavioursLeft > 0)
            {
                run.Act("feed");
            }

            if (isWireWrong && run.BehavioursLeft > 0)
            {
                run.Act("trim");
            }
        }

        run.Try();
    }

    private double?[] ReadLaser()
    {
        double? seam = Luck.Chance(GlintChance) ? null : seamMm + laserOffsetMm + Noise(LaserNoiseMm);
        return [seam, wireMm + Noise(WireNoiseMm)];
    }

    private void Ream()
    {
        wireMm = Math.Min(wireMm, ReamedMm);
        if (Luck.Chance(ReamChance))
        {
            nozzle = Clean;
        }
    }
}
