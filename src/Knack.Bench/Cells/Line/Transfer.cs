namespace Knack.Bench.Cells.Line;

/// <summary>
/// A part is pushed to within 10 mm of a nest and lifted. Both moves have a speed. The push overshoots more and more above half
/// of its top speed, and the lift drops more and more parts from 70% of its own on. Its force costs no time.
/// </summary>
internal sealed class Transfer : CodedCell
{
    private const double Reach = 100, PushSpeed = 0.5, LiftSpeed = 0.7;

    private double place;

    public Transfer(long seed)
        : base(seed)
    {
        Idle = 1;
        MaxReadings = 4;
        WorksIn = Taught;
        Minimise = PlayObjective.Time;
        BasicParameters = [new("speed", 0.1, 1) { Taught = 0.25 }, new("force", 5, 40) { Taught = 20 }];
        AddMeasures("camera", [new("x")], () => [place + Noise(0.7)]);
        AddBehaviour("push", Push, new("distance", -Reach, Reach), new("speed", 0.05, 0.7));
    }

    protected override void Scatter() => place = Luck.Uniform(-80, 80);

    protected override void Prepare(string state) => place = Noise(1);

    protected override bool Works() =>
        Math.Abs(place) < 10 && Sent("force") is > 14 and < 30 && !Luck.Chance(4 * (Sent("speed") - LiftSpeed));

    protected override double Seconds(string name) => name switch
    {
        Basic => 0.5 + 3 / Sent("speed"),
        "push" => 0.5 + Math.Abs(Sent("distance")) / (40 * Sent("speed")),
        _ => 1,
    };

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.ReadNumbers("camera")["x"] is (< -8.5 or > 8.5) and double seen)
        {
            run.Act("push", Math.Clamp(-seen, -Reach, Reach), PushSpeed);
        }

        run.Try(LiftSpeed, 20);
    }

    private void Push(double distance, double speed) =>
        place += distance * (1 + Luck.Uniform(0, 4) * Math.Max(0, speed - PushSpeed)) + Noise(1);
}
