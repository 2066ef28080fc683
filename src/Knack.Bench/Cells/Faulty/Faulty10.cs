namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A skimmer is lowered to the surface of a bath. Foam scatters the ultrasonic gauge so widely that even the mean of all
/// readings is often too far off.
/// </summary>
internal sealed class Faulty10 : OneShotCell
{
    private const double Longest = 60; // Millimetres, as are all lengths here.

    private readonly double gain;
    private double gap;

    public Faulty10(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.UnreliableSensing;
        Fault = 0.01;
        WorksIn = Taught;
        gain = Laws.Sign() * Laws.Uniform(0.9, 1.1);
        AddMeasures("ultrasound", [new("gap")], () => [gap + Noise(10)]);
        AddBehaviour("lower", travel => gap -= gain * travel + Noise(0.2), new("millimetres", -Longest, Longest));
    }

    protected override void DrawStart() => gap = Luck.Uniform(-35, 35);

    protected override void Prepare(string state) => gap = Noise(0.7);

    protected override bool IsReady() => Math.Abs(gap) < 3;

    protected override void Expert(CellRun run)
    {
        List<double> readings = [];
        while (run.ReadingsLeft > 0)
        {
            readings.Add(run.ReadNumbers("ultrasound")["gap"]);
        }

        run.Act("lower", Math.Clamp(readings.Average() / gain, -Longest, Longest));
        run.Try();
    }
}
