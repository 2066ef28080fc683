namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A spray gun lays an even coat only if the paint runs out of a flow cup in the right time. The robot can add thinner or paint
/// to the pot and stir it. Thinner floats until it is stirred in, and warm paint runs faster than cold paint.
/// </summary>
internal sealed class Sealed05 : CodedCell
{
    private const double WantedSeconds = 22, ToleranceSeconds = 2, CupNoiseSeconds = 0.3;
    private const double LeastStartMl = 800, MostStartMl = 1200, PotMl = 3000, LevelNoiseMl = 10;
    private const double MostThinnerMl = 250, MostPaintMl = 600, MostFloatingMl = 12;
    private const double RoomCelsius = 21, SpreadCelsius = 5, ThermometerNoiseCelsius = 0.2, ThinningPerCelsius = 0.025;
    private const double MostStartShare = 0.17, SelfMixingShare = 0.4, UnstirredShare = 0.03, DoseNoiseShare = 0.04;

    private readonly double neatSeconds;
    private readonly double thinningPerShare;

    private double mixedMl;
    private double thinnerMl;
    private double floatingMl;
    private double celsius;

    public Sealed05(long seed)
        : base(seed)
    {
        Fault = 0.015;
        Miss = 0.015;
        Idle = 3;
        WorksIn = Taught;
        neatSeconds = Laws.Uniform(36, 44);
        thinningPerShare = Laws.Uniform(4.2, 5.2);

        AddBehaviour("thin", Thin, new("thinner", 0, MostThinnerMl));
        AddBehaviour("thicken", ml => mixedMl += Dosed(ml), new("paint", 0, MostPaintMl));
        AddBehaviour("stir", () => MixIn(floatingMl * (1 - UnstirredShare)));
        AddMeasures("cup", [new("seconds"), new("level"), new("celsius")], Dip);
    }

    private double FlowSeconds => NeatSecondsAt(celsius) * Math.Exp(-thinningPerShare * thinnerMl / mixedMl);

    protected override void Scatter()
    {
        mixedMl = Luck.Uniform(LeastStartMl, MostStartMl);
        thinnerMl = mixedMl * Luck.Uniform(0, MostStartShare);
        floatingMl = 0;
        celsius = RoomCelsius + Luck.Uniform(-SpreadCelsius, SpreadCelsius);
    }

    protected override void Prepare(string state)
    {
        double seconds = WantedSeconds + Luck.Uniform(-ToleranceSeconds, ToleranceSeconds) / 2;
        thinnerMl = mixedMl * ShareFor(seconds, celsius);
    }

    protected override bool Works() =>
        Math.Abs(FlowSeconds - WantedSeconds) < ToleranceSeconds && floatingMl < MostFloatingMl && mixedMl < PotMl;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 1)
        {
            CellNumbers cup = run.ReadNumbers("cup");
            if (Math.Abs(cup["seconds"] - WantedSeconds) < 0.65 * ToleranceSeconds)
            {
                break;
            }

            double share = ShareFor(cup["seconds"], cup["celsius"]);
            double wanted = ShareFor(WantedSeconds, cup["celsius"]);
            if (share < wanted)
            {
                run.Act("thin", Math.Clamp(cup["level"] * (wanted - share) / (1 - wanted), 0, MostThinnerMl));
                run.Act("stir");
            }
            else
            {
                run.Act("thicken", Math.Clamp(cup["level"] * (share / wanted - 1), 0, MostPaintMl));
            }
        }

        run.Try();
    }

    private double NeatSecondsAt(double warmth) => neatSeconds * Math.Exp(-ThinningPerCelsius * (warmth - RoomCelsius));

    private double ShareFor(double seconds, double warmth) => Math.Log(NeatSecondsAt(warmth) / seconds) / thinningPerShare;

    private double Dosed(double ml) => ml * (1 + Noise(DoseNoiseShare));

    private void Thin(double ml)
    {
        double pouredMl = Dosed(ml);
        floatingMl += pouredMl;
        MixIn(SelfMixingShare * pouredMl);
    }

    private void MixIn(double ml)
    {
        floatingMl -= ml;
        thinnerMl += ml;
        mixedMl += ml;
    }

    private double?[] Dip() =>
    [
        FlowSeconds + Noise(CupNoiseSeconds),
        mixedMl + floatingMl + Noise(LevelNoiseMl),
        celsius + Noise(ThermometerNoiseCelsius),
    ];
}
