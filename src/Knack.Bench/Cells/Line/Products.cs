namespace Knack.Bench.Cells.Line;

/// <summary>
/// The caller names one of four products. Each needs its own jaw and its own force, and only the first has been taught.
/// </summary>
internal sealed class Products : CodedCell
{
    private static readonly string[] Names = ["small", "medium", "large", "huge"];

    private readonly int[] jaws;
    private readonly double[] forces;

    public Products(long seed)
        : base(seed)
    {
        Idle = 1;
        MaxReadings = 1;
        WorksIn = Taught;
        jaws = [.. Names.Select(_ => Laws.Next(3))];
        forces = [.. Names.Select(_ => Laws.Uniform(20, 90))];
        Arguments = [Parameter.OfChoices("product", Names) with { Taught = 0 }];
        BasicParameters =
        [
            Parameter.OfChoices("jaw", ["flat", "vee", "round"]) with { Taught = jaws[0] },
            new("force", 10, 100) { Taught = Math.Round(forces[0]) },
        ];
    }

    private int Product => Array.IndexOf(Names, Told["product"].Choice);

    protected override void Scatter()
    {
    }

    protected override void Prepare(string state)
    {
    }

    protected override bool Works() => Sent("jaw") == jaws[Product] && Math.Abs(Sent("force") + Noise(1) - forces[Product]) < 8;

    protected override void Expert(CellRun run)
    {
        int product = Array.IndexOf(Names, run.Arguments["product"].Choice);
        run.Try(jaws[product], forces[product]);
    }
}
