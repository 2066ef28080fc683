namespace Knack.Bench.Cells.Line;

/// <summary>
/// A can must hold the grams that the caller gives, within 12 g. It arrives nearly empty, and nothing can be taken out again. A
/// valve fills it at a rate that differs a little from batch to batch.
/// </summary>
internal sealed class Filling : CodedCell
{
    private const double LongestSeconds = 15;

    private readonly double gramsPerSecond;
    private double grams;
    private double batch;

    public Filling(long seed)
        : base(seed)
    {
        Idle = 1;
        Fault = 0.02;
        WorksIn = Taught;
        gramsPerSecond = Laws.Uniform(60, 90);
        Arguments = [new("order", 200, 800) { Taught = 500 }];
        AddMeasures("scale", [new("grams")], () => [grams + Noise(1)]);
        AddBehaviour("fill", seconds => grams += gramsPerSecond * batch * seconds, new("seconds", 0, LongestSeconds));
    }

    protected override void Scatter()
    {
        grams = Luck.Uniform(0, 30);
        batch = Luck.Uniform(0.95, 1.05);
    }

    protected override void Prepare(string state) => grams = Told["order"].Number + Noise(2);

    protected override bool Works() => Math.Abs(grams - Told["order"].Number) < 12;

    protected override void Expert(CellRun run)
    {
        double order = run.Arguments["order"].Number;
        while (run.ReadingsLeft > 0 && order - run.ReadNumbers("scale")["grams"] is > 9 and double lacking)
        {
            run.Act("fill", 0.95 * lacking / gramsPerSecond);
        }

        run.Try();
    }
}
