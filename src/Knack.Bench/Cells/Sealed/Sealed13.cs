namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A strapping head secures a stack of crates only if the stack stands square on its pallet and does not lean. A paddle can
/// nudge the stack along either axis, but the stack gives a little before it slides. A platen presses it upright again.
/// </summary>
internal sealed class Sealed13 : CodedCell
{
    private const double StartMm = 70, ToleranceMm = 18, ScannerNoiseMm = 2, LongestNudgeMm = 120;
    private const double SlideNoiseMm = 2, SlideNoiseShare = 0.06, SidewaysShare = 0.05;
    private const double MostStartLeanDegrees = 3.5, MostLeanDegrees = 2, LeanNoiseDegrees = 0.12, LeanDegreesPerMm = 0.012;
    private const double LeastLeftShare = 0.1, MostLeftShare = 0.35;
    private const double LowestStackMm = 900, HighestStackMm = 1600;

    private readonly double giveMm;

    private double xMm;
    private double yMm;
    private double leanDegrees;
    private double heightMm;

    public Sealed13(long seed)
        : base(seed)
    {
        Fault = 0.025;
        Miss = 0.015;
        Idle = 4;
        giveMm = Laws.Uniform(6, 14);

        AddBehaviour("nudge-x", mm => Nudge(mm, ref xMm, ref yMm), new("mm", -LongestNudgeMm, LongestNudgeMm));
        AddBehaviour("nudge-y", mm => Nudge(mm, ref yMm, ref xMm), new("mm", -LongestNudgeMm, LongestNudgeMm));
        AddBehaviour("press", () => leanDegrees *= Luck.Uniform(LeastLeftShare, MostLeftShare));
        AddMeasures("scanner", [new("x"), new("y"), new("lean"), new("height")], Scan);
    }

    protected override void Scatter()
    {
        xMm = Luck.Gauss(0, StartMm / 2);
        yMm = Luck.Gauss(0, StartMm / 2);
        leanDegrees = Luck.Uniform(0, MostStartLeanDegrees);
        heightMm = Luck.Uniform(LowestStackMm, HighestStackMm);
    }

    protected override bool Works() =>
        Math.Abs(xMm) < ToleranceMm && Math.Abs(yMm) < ToleranceMm && leanDegrees < MostLeanDegrees;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 2)
        {
            CellNumbers scan = run.ReadNumbers("scanner");
            bool nudged = Centre(run, "nudge-x", scan["x"]);
            nudged |= Centre(run, "nudge-y", scan["y"]);
            if (scan["lean"] > 0.85 * MostLeanDegrees)
            {
                run.Act("press");
            }
            else if (!nudged)
            {
                break;
            }
        }

        run.Try();
    }

    private bool Centre(CellRun run, string nudge, double offMm)
    {
        if (Math.Abs(offMm) < 0.75 * ToleranceMm)
        {
            return false;
        }

        run.Act(nudge, Math.Clamp(-offMm - Math.CopySign(giveMm, offMm), -LongestNudgeMm, LongestNudgeMm));
        return true;
    }

    private void Nudge(double mm, ref double alongMm, ref double acrossMm)
    {
        double slideMm = Math.Max(0, Math.Abs(mm) - giveMm + Noise(SlideNoiseMm));
        alongMm += Math.Sign(mm) * slideMm * (1 + Noise(SlideNoiseShare));
        acrossMm += slideMm * Noise(SidewaysShare);
        leanDegrees += LeanDegreesPerMm * slideMm * Luck.NextDouble();
    }

    private double?[] Scan() => [Seen(xMm), Seen(yMm), leanDegrees + Noise(LeanNoiseDegrees), Seen(heightMm)];

    private double Seen(double mm) => mm + Noise(ScannerNoiseMm);
}
