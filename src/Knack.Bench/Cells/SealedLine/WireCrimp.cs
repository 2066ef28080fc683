namespace Knack.Bench.Cells.SealedLine;

/// <summary>
/// A terminal is crimped to a wire of the given size. Each size has its own die and force, and the tip must lie right.
/// </summary>
internal sealed class WireCrimp : CodedCell
{
    private const double Tolerance = 0.8, ForceRatio = 1.35, MostFeed = 6;
    private const int TaughtWire = 1;

    private static readonly string[] Wires = ["fine", "medium", "heavy"];

    private readonly int[] dies = [0, 1, 2];
    private readonly double[] forces;
    private readonly double grip;
    private readonly double cameraZero;
    private double tip;
    private double hardness;

    public WireCrimp(long seed)
        : base(seed)
    {
        Laws.Shuffle(dies);
        double medium = Laws.Uniform(5, 8);
        forces = [medium / Laws.Uniform(1.6, 2.2), medium, medium * Laws.Uniform(1.6, 2.2)];
        grip = Laws.Uniform(0.85, 1);
        cameraZero = Laws.Uniform(8, 14);
        Arguments = [Parameter.OfChoices("wire", Wires) with { Taught = TaughtWire }];
        BasicParameters =
        [
            Parameter.OfChoices("die", ["a", "b", "c"]) with { Taught = dies[TaughtWire] },
            new("force", 1, 30) { IsLogarithmic = true, Taught = medium },
        ];
        WorksIn = Taught;
        MaxReadings = 3;
        AddBehaviour("feed", length => tip += grip * length + Noise(0.1), new("length", -MostFeed, MostFeed) { Follows = "tip" });
        AddMeasures("camera", [new("tip")], () => [cameraZero + tip + Noise(0.08)]);
    }

    protected override void Scatter()
    {
        tip = Luck.Uniform(-3, 2);
        hardness = Math.Exp(Noise(0.05));
    }

    protected override void Prepare(string state) => tip = Noise(0.1);

    protected override bool Works()
    {
        int wire = WireOf(Told);
        bool fits = (int)Math.Round(Sent("die")) == dies[wire];
        double squeeze = Sent("force") / (forces[wire] * hardness);
        return fits && Math.Abs(tip) < Tolerance && squeeze is > 1 / ForceRatio and < ForceRatio;
    }

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double error = cameraZero - run.ReadNumbers("camera")["tip"];
            if (Math.Abs(error) < Tolerance - 0.2)
            {
                break;
            }

            run.Act("feed", Math.Clamp(error / grip, -MostFeed, MostFeed));
        }

        int wire = WireOf(run.Arguments);
        run.Try(dies[wire], forces[wire]);
    }

    private static int WireOf(IReadOnlyDictionary<string, ArgumentValue> arguments) =>
        Array.IndexOf(Wires, arguments["wire"].Choice);
}
