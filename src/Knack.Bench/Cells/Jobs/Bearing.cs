namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A robot slides a heated bearing onto a shaft. The tighter the fit, the hotter the bearing must be, but above a limit its
/// seals would drag. A heavy bearing warms more slowly in the induction coil, and every bearing cools while the robot works.
/// </summary>
internal sealed class Bearing : CodedCell
{
    private const double RoomCelsius = 22, WarmestStartCelsius = 60, LimitCelsius = 125, PyrometerNoiseCelsius = 1;
    private const double LeastOverlapMicrons = 15, MostOverlapMicrons = 48, ClearanceMicrons = 40, GaugeNoiseMicrons = 1;
    private const double LeastKg = 1.2, MostKg = 2.4, ScaleNoiseKg = 0.02;
    private const double MaxHeatSeconds = 90, HeatNoiseShare = 0.04, FanShare = 0.15, CoolingShare = 0.02;
    private const double AimCelsius = 118, AimReachCelsius = 4;

    private readonly double micronsPerKelvin;
    private readonly double kelvinKgPerSecond;
    private readonly double pyrometerGain;
    private double celsius;
    private double overlapMicrons;
    private double kg;

    public Bearing(long seed)
        : base(seed)
    {
        Idle = 3;
        Fault = 0.01;
        Miss = 0.02;
        micronsPerKelvin = Laws.Uniform(0.98, 1.15);
        kelvinKgPerSecond = Laws.Uniform(2.6, 3.4);
        pyrometerGain = Laws.Uniform(0.88, 1);
        AddMeasures("pyrometer", [new("celsius")], () => [pyrometerGain * celsius + Noise(PyrometerNoiseCelsius)]);
        AddMeasures("gauge", [new("overlap"), new("mass")], ReadGauge);
        AddBehaviour("heat", Heat, new("seconds", 0, MaxHeatSeconds));
        AddBehaviour("fan", () => Cool(FanShare));
    }

    protected override void Scatter()
    {
        celsius = Luck.Uniform(RoomCelsius, WarmestStartCelsius);
        overlapMicrons = Luck.Uniform(LeastOverlapMicrons, MostOverlapMicrons);
        kg = Luck.Uniform(LeastKg, MostKg);
    }

    protected override bool Works()
    {
        double growthMicrons = micronsPerKelvin * (celsius - RoomCelsius);
        return growthMicrons > overlapMicrons + ClearanceMicrons && celsius < LimitCelsius;
    }

    protected override void AfterBehaviour(string name) => Cool(CoolingShare);

    protected override void Expert(CellRun run)
    {
        double mass = run.ReadNumbers("gauge")["mass"];
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            double lackKelvin = AimCelsius - run.ReadNumbers("pyrometer")["celsius"] / pyrometerGain;
            if (Math.Abs(lackKelvin) < AimReachCelsius)
            {
                break;
            }

            if (lackKelvin < 0)
            {
                run.Act("fan");
            }
            else
            {
                run.Act("heat", Math.Min(lackKelvin * mass / kelvinKgPerSecond, MaxHeatSeconds));
            }
        }

        run.Try();
    }

    private double?[] ReadGauge() => [overlapMicrons + Noise(GaugeNoiseMicrons), kg + Noise(ScaleNoiseKg)];

    private void Heat(double seconds) => celsius += seconds * kelvinKgPerSecond / kg * (1 + Noise(HeatNoiseShare));

    private void Cool(double share) => celsius -= share * (celsius - RoomCelsius);
}
