namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A bar robot draws a beer, which must reach the line without too much foam. That takes a clean, wet glass, cold beer in the
/// tap and a pouring time that suits the keg's pressure. The robot can scrub or rinse the glass and run warm beer off.
/// </summary>
internal sealed class Sealed12 : CodedCell
{
    private const double GlassMl = 400, ToleranceMl = 24, PourNoiseMl = 4;
    private const double ShortestPourSeconds = 5, LongestPourSeconds = 12, LongestFlushSeconds = 6;
    private const double LowestBar = 0.8, HighestBar = 1.4, GaugeNoiseBar = 0.012;
    private const double CellarCelsius = 3, WarmestCelsius = 14, ThermometerNoiseCelsius = 0.25;
    private const double ColdFoamMm = 18, FoamMmPerCelsius = 4, DryFoamMm = 14, MostFoamMm = 34, FoamNoiseMm = 1.5;
    private const double ScrubChance = 0.92, RinseChance = 0.96, GlassErrorChance = 0.03;
    private const int GlassStates = 4;

    private readonly double mlPerSecondAtOneBar;
    private readonly double flushSeconds;

    private Glass glass;
    private double bar;
    private double celsius;

    public Sealed12(long seed)
        : base(seed)
    {
        Fault = 0.02;
        Miss = 0.015;
        Idle = 3;
        MaxReadings = 8;
        BasicParameters = [new("seconds", ShortestPourSeconds, LongestPourSeconds)];
        mlPerSecondAtOneBar = Laws.Uniform(42, 56);
        flushSeconds = Laws.Uniform(1.4, 2.4);

        AddBehaviour("scrub", () => glass = Luck.Chance(ScrubChance) ? Glass.Soapy : glass);
        AddBehaviour("rinse", Rinse);
        AddBehaviour("flush", Flush, new("seconds", 0, LongestFlushSeconds));
        AddStates("glass", GlassStates, () => Luck.Misread((int)glass, GlassStates, GlassErrorChance));
        AddMeasures("tap", [new("celsius"), new("bar")], ReadTap);
    }

    private enum Glass { Wet, Dry, Greasy, Soapy }

    protected override void Scatter()
    {
        glass = Luck.OneOf(Glass.Wet, Glass.Wet, Glass.Dry, Glass.Dry, Glass.Greasy);
        bar = Luck.Uniform(LowestBar, HighestBar);
        celsius = Luck.Uniform(CellarCelsius, WarmestCelsius);
    }

    protected override bool Works()
    {
        double pouredMl = Flow(bar) * Sent("seconds") + Noise(PourNoiseMl);
        double foamMm = ColdFoamMm + FoamMmPerCelsius * (celsius - CellarCelsius) + Noise(FoamNoiseMm);
        double allowedMm = glass == Glass.Dry ? MostFoamMm - DryFoamMm : MostFoamMm;
        return glass is Glass.Wet or Glass.Dry && foamMm < allowedMm && Math.Abs(pouredMl - GlassMl) < ToleranceMl;
    }

    protected override void Expert(CellRun run)
    {
        const double ColdEnoughCelsius = 5.5;
        double seconds = GlassMl / mlPerSecondAtOneBar;
        while (run.ReadingsLeft > 1 && run.BehavioursLeft > 1)
        {
            Glass seen = (Glass)run.ReadState("glass");
            if (seen == Glass.Greasy)
            {
                run.Act("scrub");
            }

            if (seen != Glass.Wet)
            {
                run.Act("rinse");
                continue;
            }

            CellNumbers tap = run.ReadNumbers("tap");
            seconds = GlassMl / Flow(tap["bar"]);
            if (tap["celsius"] < ColdEnoughCelsius)
            {
                break;
            }

            run.Act("flush", Math.Min(flushSeconds * Math.Log(tap["celsius"] - CellarCelsius), LongestFlushSeconds));
        }

        run.Try(Math.Clamp(seconds, ShortestPourSeconds, LongestPourSeconds));
    }

    private double Flow(double pressureBar) => mlPerSecondAtOneBar * Math.Sqrt(pressureBar);

    private void Rinse()
    {
        if (glass != Glass.Greasy && Luck.Chance(RinseChance))
        {
            glass = Glass.Wet;
        }
    }

    private void Flush(double seconds) => celsius = CellarCelsius + (celsius - CellarCelsius) * Math.Exp(-seconds / flushSeconds);

    private double?[] ReadTap() => [celsius + Noise(ThermometerNoiseCelsius), bar + Noise(GaugeNoiseBar)];
}
