namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A crane hoists a crate on a spreader beam, and its hook must stand over the centre of gravity. The load cells at the two ends
/// show the weight only while the slings are taut. The hook's carriage moves only while they are slack.
/// </summary>
internal sealed class Spreader : CodedCell
{
    private const double ToleranceMm = 35, StartMm = 250, StopMm = 400, MaxShiftMm = 350, ShiftNoiseMm = 3;
    private const double LeastKg = 300, MostKg = 900, CellNoiseKg = 2, TautChance = 0.5;
    private const int BehavioursPerRound = 3;

    private readonly double halfSpanMm;
    private readonly double shiftGain;
    private readonly double slingKg;
    private double centreMm;
    private double hookMm;
    private double kg;
    private bool isTaut;

    public Spreader(long seed)
        : base(seed)
    {
        Idle = 1;
        Fault = 0.01;
        Miss = 0.01;
        halfSpanMm = Laws.Uniform(800, 1100);
        shiftGain = Laws.Sign() * Laws.Uniform(0.95, 1.05);
        slingKg = Laws.Uniform(8, 20);
        AddMeasures("load-cells", [new("left"), new("right")], ReadCells);
        AddBehaviour("take-up", () => isTaut = true);
        AddBehaviour("slacken", () => isTaut = false);
        AddBehaviour("shift", Shift, new("mm", -MaxShiftMm, MaxShiftMm));
    }

    protected override void Scatter()
    {
        centreMm = Luck.Uniform(-StartMm, StartMm);
        hookMm = 0;
        kg = Luck.Uniform(LeastKg, MostKg);
        isTaut = Luck.Chance(TautChance);
    }

    protected override bool Works() => Math.Abs(centreMm - hookMm) < ToleranceMm;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft >= BehavioursPerRound)
        {
            run.Act("take-up");
            CellNumbers seen = run.ReadNumbers("load-cells");
            double loadKg = seen["left"] + seen["right"] - 2 * slingKg;
            if (loadKg < LeastKg / 2)
            {
                continue;
            }

            double offMm = halfSpanMm * (seen["right"] - seen["left"]) / loadKg;
            if (Math.Abs(offMm) < ToleranceMm / 2)
            {
                break;
            }

            run.Act("slacken");
            run.Act("shift", Math.Clamp(offMm / shiftGain, -MaxShiftMm, MaxShiftMm));
        }

        run.Try();
    }

    private double?[] ReadCells()
    {
        double halfKg = isTaut ? kg / 2 : 0;
        double extraKg = halfKg * (centreMm - hookMm) / halfSpanMm;
        return [slingKg + halfKg - extraKg + Noise(CellNoiseKg), slingKg + halfKg + extraKg + Noise(CellNoiseKg)];
    }

    private void Shift(double mm)
    {
        if (!isTaut)
        {
            hookMm = Math.Clamp(hookMm + shiftGain * mm + Noise(ShiftNoiseMm), -StopMm, StopMm);
        }
    }
}
