namespace Knack.Bench.Cells.SealedOffsets;

/// <summary>
/// Suction cups lift the top blank off a stack. A laser above the stack gives its distance as a 4 to 20 mA signal. The motion was
/// taught on a nearly full stack. The score is the vacuum, which builds only in the last millimetres before the cups seal.
/// </summary>
internal sealed class LiftBlank : CodedCell
{
    private const double Press = 0.005; // m that the bellows are pressed in when all is well

    private readonly double deck; // m
    private readonly double laser; // m
    private readonly double taughtTop; // m
    private readonly double dwell; // s
    private double top;

    public LiftBlank(long seed)
        : base(seed)
    {
        WorksIn = Taught;
        Idle = 2;
        MaxReadings = 2;
        deck = Laws.Uniform(0.13, 0.17);
        laser = Laws.Uniform(0.85, 1);
        taughtTop = deck + Laws.Uniform(0.25, 0.29);
        dwell = Laws.Uniform(0.4, 0.7);
        BasicParameters =
        [
            new("z", 0.1, 0.55) { Taught = taughtTop - Press, Follows = "laser_ma" },
            new("dwell", 0.05, 2) { Taught = dwell },
        ];
        AddMeasures("inputs", [new("laser_ma"), new("supply_bar")], ReadInputs);
    }

    protected override void Scatter() => top = deck + Luck.Uniform(0.01, 0.3);

    protected override void Prepare(string state) => top = taughtTop + Noise(0.0005);

    protected override bool Works()
    {
        double pressed = top - Sent("z") + Noise(0.0005);
        if (pressed > 0.012)
        {
            Score = null; // The collision guard stops the arm before the vacuum is switched on.
            return false;
        }

        double seal = Math.Exp(Math.Min(0, pressed) / 0.003);
        double vacuum = 70 * seal * (1 - Math.Exp(-3 * Sent("dwell") / dwell)); // kPa
        Score = vacuum + Noise(1.5);
        return vacuum > 55;
    }

    protected override void Expert(CellRun run)
    {
        double distance = 0.2 + (run.ReadNumbers("inputs")["laser_ma"] - 4) / 20;
        run.Try(laser - distance - Press, dwell);
    }

    /// <summary>The laser's span is 0.2 to 1 m.</summary>
    private double?[] ReadInputs() => [4 + 20 * (laser - top - 0.2) + Noise(0.016), Luck.Gauss(6, 0.15)];
}
