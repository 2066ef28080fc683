namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A robot in a print farm starts a job, whose first layer sticks only if the nozzle's gap is right all over the bed. It can
/// turn the two levelling knobs at the front and set the printer's height offset. A probe measures the gap at three points.
/// </summary>
internal sealed class Sealed08 : CodedCell
{
    private const double WantedGapMm = 0.2, ToleranceMm = 0.06, ProbeNoiseMm = 0.007;
    private const double StartKnobMm = 0.3, StartOffsetMm = 0.15, LargestOffsetMm = 0.4, OffsetNoiseMm = 0.003;
    private const double LargestTurnDegrees = 360, TurnNoiseDegrees = 4;
    private const double NearShare = 0.8, FarShare = 0.12, RearShare = 0.06, SlipChance = 0.06;
    private const double BedCelsius = 60, BedNoiseCelsius = 0.8;

    private readonly double mmPerDegree;

    private double leftMm;
    private double rightMm;
    private double offsetMm;

    public Sealed08(long seed)
        : base(seed)
    {
        Fault = 0.01;
        Miss = 0.02;
        Idle = 3;
        WorksIn = Taught;
        mmPerDegree = Laws.Sign() * Laws.OneOf(0.5, 0.7) / 360;

        AddBehaviour("left", turn => leftMm += Lift(turn), new("degrees", -LargestTurnDegrees, LargestTurnDegrees));
        AddBehaviour("right", turn => rightMm += Lift(turn), new("degrees", -LargestTurnDegrees, LargestTurnDegrees));
        AddBehaviour("offset", mm => offsetMm += mm + Noise(OffsetNoiseMm), new("mm", -LargestOffsetMm, LargestOffsetMm));
        AddMeasures("probe", [new("left"), new("right"), new("rear"), new("celsius")], Probe);
    }

    private double LeftErrorMm => offsetMm + NearShare * leftMm + FarShare * rightMm;

    private double RightErrorMm => offsetMm + FarShare * leftMm + NearShare * rightMm;

    private double RearErrorMm => offsetMm + RearShare * (leftMm + rightMm);

    protected override void Scatter()
    {
        leftMm = Luck.Uniform(-StartKnobMm, StartKnobMm);
        rightMm = Luck.Uniform(-StartKnobMm, StartKnobMm);
        offsetMm = Luck.Uniform(-StartOffsetMm, StartOffsetMm);
    }

    protected override void Prepare(string state)
    {
        leftMm = Noise(ToleranceMm / 5);
        rightMm = Noise(ToleranceMm / 5);
        offsetMm = Noise(ToleranceMm / 6);
    }

    protected override bool Works() => Worst(LeftErrorMm, RightErrorMm, RearErrorMm) < ToleranceMm;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 2)
        {
            CellNumbers probe = run.ReadNumbers("probe");
            double left = probe["left"] - WantedGapMm;
            double right = probe["right"] - WantedGapMm;
            double rear = probe["rear"] - WantedGapMm;
            if (Worst(left, right, rear) < 0.75 * ToleranceMm)
            {
                break;
            }

            double sumMm = (left + right - 2 * rear) / (NearShare + FarShare - 2 * RearShare);
            double differenceMm = (left - right) / (NearShare - FarShare);
            run.Act("left", TurnAgainst((sumMm + differenceMm) / 2));
            run.Act("right", TurnAgainst((sumMm - differenceMm) / 2));
            run.Act("offset", Math.Clamp(RearShare * sumMm - rear, -LargestOffsetMm, LargestOffsetMm));
        }

        run.Try();
    }

    private static double Worst(double left, double right, double rear) =>
        Math.Max(Math.Abs(left), Math.Max(Math.Abs(right), Math.Abs(rear)));

    private double TurnAgainst(double mm) => Math.Clamp(-mm / mmPerDegree, -LargestTurnDegrees, LargestTurnDegrees);

    /// <summary>Now and then the fingers slip on the knob, and it turns only a part of the way.</summary>
    private double Lift(double degrees)
    {
        double share = Luck.Chance(SlipChance) ? Luck.NextDouble() : 1;
        return mmPerDegree * (share * degrees + Noise(TurnNoiseDegrees));
    }

    private double?[] Probe() => [Gap(LeftErrorMm), Gap(RightErrorMm), Gap(RearErrorMm), BedCelsius + Noise(BedNoiseCelsius)];

    private double Gap(double errorMm) => WantedGapMm + errorMm + Noise(ProbeNoiseMm);
}
