namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A fixture is set on three axes before a hole is drilled. A touch probe measures one axis at a time, and only two readings
/// are allowed.
/// </summary>
internal sealed class Faulty15 : OneShotCell
{
    private static readonly string[] Axes = ["x", "y", "z"];

    private readonly double[] gains = new double[Axes.Length];
    private readonly double[] errors = new double[Axes.Length]; // Millimetres.

    public Faulty15(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.MoreReadings;
        Idle = 2;
        Fault = 0.01;
        MaxReadings = 2;
        WorksIn = Taught;
        foreach ((int index, string axis) in Axes.Index())
        {
            gains[index] = Laws.Sign() * Laws.Uniform(0.9, 1.1);
            AddMeasures($"probe-{axis}", [new(axis)], () => [errors[index] + Noise(0.02)]);
            AddBehaviour($"move-{axis}", travel => errors[index] += gains[index] * travel + Noise(0.05), new("travel", -3, 3));
        }
    }

    protected override void DrawStart()
    {
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] = Luck.Uniform(-2, 2);
        }
    }

    protected override void Prepare(string state) => Array.Clear(errors);

    protected override bool IsReady() => errors.All(error => Math.Abs(error) < 1);

    protected override void Expert(CellRun run)
    {
        for (int i = 0; run.ReadingsLeft > 0; i++)
        {
            string axis = Axes[i];
            run.Act($"move-{axis}", -run.ReadNumbers($"probe-{axis}")[axis] / gains[i]);
        }

        run.Try();
    }
}
