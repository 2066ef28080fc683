namespace Knack.Bench.Cells.SealedLine;

/// <summary>
/// A hoist carries a hanging rack to a tank. A quick move makes it sway, and it must settle before it is lowered.
/// </summary>
internal sealed class RackHoist : CodedCell
{
    private const double Tolerance = 15, MostSway = 8, SwaySpread = 0.15, LeastSpeed = 100, MostSpeed = 1200;

    private readonly double tank;
    private readonly double gain;
    private readonly double swing;
    private readonly double decayTime;
    private double place;
    private double sway;

    public RackHoist(long seed)
        : base(seed)
    {
        tank = Laws.Uniform(1150, 1350);
        gain = Laws.Uniform(0.97, 1.03);
        swing = Laws.Uniform(0.05, 0.08);
        decayTime = Laws.Uniform(1.1, 1.7);
        BasicParameters = [new("dwell", 0, 8) { Taught = 6 }];
        WorksIn = Taught;
        MaxReadings = 3;
        Fault = 0.01;
        Minimise = PlayObjective.Time;
        AddBehaviour("carry", Carry, new("distance", -300, 1200) { Follows = "x" }, new("speed", LeastSpeed, MostSpeed));
        AddMeasures("laser", [new("x")], Look);
    }

    protected override void Scatter()
    {
        place = Luck.Uniform(300, 800);
        sway = 0;
    }

    protected override void Prepare(string state) => place = tank + Noise(2);

    protected override bool Works() => Math.Abs(place - tank) < Tolerance && SwayAfter(Sent("dwell")) < MostSway;

    protected override double Seconds(string name) => name switch
    {
        Basic => 1.5 + Sent("dwell"),
        "carry" => Duration(Sent("distance"), Sent("speed")),
        _ => 1,
    };

    protected override void AfterBehaviour(string name)
    {
        if (name != "carry")
        {
            sway = SwayAfter(1);
        }
    }

    protected override void Expert(CellRun run)
    {
        double distance = (tank - run.ReadNumbers("laser")["x"]) / gain;
        double speed = Math.Clamp(distance / decayTime, LeastSpeed, MostSpeed);
        double dwell = decayTime * (Math.Log(swing * speed / MostSway) + 2.2 * SwaySpread);
        run.Act("carry", distance, speed);
        run.Try(Math.Max(0, dwell));
    }

    private static double Duration(double distance, double speed) => 0.4 + Math.Abs(distance) / speed;

    private double SwayAfter(double seconds) => sway * Math.Exp(-seconds / decayTime);

    private double?[] Look()
    {
        sway = SwayAfter(1);
        return [place + Noise(1.5)];
    }

    private void Carry(double distance, double speed)
    {
        // A short move does not reach its full speed.
        double peak = speed * Math.Min(1, Math.Sqrt(Math.Abs(distance) / 200));
        double kick = swing * peak * Math.Exp(Noise(SwaySpread));
        sway = double.Hypot(SwayAfter(Duration(distance, speed)), kick);
        place = Math.Clamp(place + gain * distance + Noise(2), 0, 1800);
    }
}
