using static Knack.Bench.Cells.RuleText;

namespace Knack.Bench.Cells.Shop;

/// <summary>
/// A bead of glue grows with the pressure and the temperature, and shrinks with the speed. So the good settings lie in a
/// diagonal band that moves with the temperature. A nozzle that has stood idle for too long needs a purge first.
/// </summary>
internal sealed class Glue : CodedCell
{
    private readonly double flow;
    private readonly double secondsToSkin;
    private double celsius;
    private double idleSeconds;

    public Glue(long seed)
        : base(seed)
    {
        Idle = 2;
        MaxReadings = 3;
        BasicParameters = [new("pressure", 1, 6), new("speed", 10, 60)];
        flow = Laws.Uniform(8, 12);
        secondsToSkin = Laws.Uniform(60, 120);
        AddMeasures("head", [new("celsius"), new("idle_s"), new("humidity")], ReadHead);
        AddBehaviour("purge", () => idleSeconds = Luck.Uniform(1, 3));
    }

    public override string ExpertRules()
    {
        string glue = $"basic(pressure = {Number(25 / flow)} * exp(5000 / (273 + celsius) - {Number(5000.0 / 298)}), speed = 25)";
        return $"""
            If idle_s is at most {Number(secondsToSkin)}: {glue}
            Otherwise: {Opaque("purge")}; look again (or with no reading left: {glue})
            """;
    }

    protected override void Scatter()
    {
        celsius = Luck.Uniform(15, 35);
        idleSeconds = Luck.Exponential(mean: 90);
    }

    protected override bool Works()
    {
        double bead = Sent("pressure") * Fluidity(celsius) / Sent("speed") * Luck.Gauss(1, 0.03);
        return idleSeconds < secondsToSkin && bead is > 0.82 and < 1.18;
    }

    protected override void Expert(CellRun run)
    {
        const double Speed = 25;
        CellNumbers seen = run.ReadNumbers("head");
        while (seen["idle_s"] > secondsToSkin && run.ReadingsLeft > 0)
        {
            run.Act("purge");
            seen = run.ReadNumbers("head");
        }

        double pressure = Math.Clamp(Speed / Fluidity(seen["celsius"]), 1, 6);
        run.Try(pressure, Speed);
    }

    private double?[] ReadHead() => [celsius + Noise(0.3), idleSeconds, Luck.Uniform(30, 70)];

    /// <summary>Arrhenius's law, about 25 °C.</summary>
    private double Fluidity(double temperature) => flow * Math.Exp(5000 * (1.0 / 298 - 1 / (273 + temperature)));
}
