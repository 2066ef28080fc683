namespace Knack.Bench.Cells.SealedLine;

/// <summary>
/// A can is filled with a given volume of a given product. The scale weighs it, and the products differ in density.
/// </summary>
internal sealed class CanFill : CodedCell
{
    private const double Tolerance = 12, LeastTurns = -20, MostTurns = 70, Capacity = 650;

    private static readonly string[] Products = ["thinner", "varnish", "primer"];

    private readonly double[] densities;
    private readonly double tare;
    private readonly double gramsPerTurn;
    private double grams;
    private double delivery;

    public CanFill(long seed)
        : base(seed)
    {
        densities = [Laws.Uniform(0.8, 0.87), Laws.Uniform(0.94, 1), Laws.Uniform(1.1, 1.22)];
        tare = Laws.Uniform(50, 80);
        gramsPerTurn = Laws.Uniform(8, 11);
        Arguments = [Parameter.OfChoices("product", Products), new("volume", 150, 400)];
        WorksIn = Taught;
        MaxReadings = 5;
        AddBehaviour("pump", Pump, new("turns", LeastTurns, MostTurns) { Follows = "volume" });
        AddMeasures("scale", [new("grams")], () => [tare + grams + Noise(1)]);
    }

    protected override void Scatter()
    {
        grams = Luck.Chance(0.8) ? 0 : Luck.Uniform(0, 120);
        delivery = 1 + Noise(0.03);
    }

    protected override void Prepare(string state) => grams = MassOf(Told) + Noise(2);

    protected override bool Works() => Math.Abs(grams - MassOf(Told)) < Tolerance;

    protected override void Expert(CellRun run)
    {
        double wanted = tare + MassOf(run.Arguments);
        while (run.ReadingsLeft > 0)
        {
            double error = wanted - run.ReadNumbers("scale")["grams"];
            if (Math.Abs(error) < Tolerance - 3)
            {
                break;
            }

            run.Act("pump", Math.Clamp(error / gramsPerTurn, LeastTurns, MostTurns));
        }

        run.Try();
    }

    private double MassOf(IReadOnlyDictionary<string, ArgumentValue> arguments) =>
        densities[Array.IndexOf(Products, arguments["product"].Choice)] * arguments["volume"].Number;

    private void Pump(double turns) => grams = Math.Clamp(grams + gramsPerTurn * delivery * turns, 0, Capacity);
}
