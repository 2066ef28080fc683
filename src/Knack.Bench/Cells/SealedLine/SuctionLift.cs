namespace Knack.Bench.Cells.SealedLine;

/// <summary>
/// Suction cups lift a panel. The vacuum takes time to build, and it must bear the weight and the acceleration.
/// </summary>
internal sealed class SuctionLift : CodedCell
{
    private const double Gravity = 9.81, Tolerance = 6, SealSpread = 0.05, LeastAcceleration = 0.5, MostAcceleration = 20;

    private readonly double stroke;
    private readonly double suction;
    private readonly double buildTime;
    private readonly double cameraZero;
    private readonly double cameraScale;
    private double place;
    private double seal;

    public SuctionLift(long seed)
        : base(seed)
    {
        stroke = Laws.Uniform(0.9, 1.4);
        suction = Laws.Uniform(17, 23);
        buildTime = Laws.Uniform(0.25, 0.5);
        cameraZero = Laws.Uniform(200, 400);
        cameraScale = Laws.Uniform(0.9, 1.1);
        BasicParameters =
        [
            new("offset", -60, 60) { Taught = 0, Follows = "x" },
            new("dwell", 0, 3) { Taught = 2.5 },
            new("acceleration", LeastAcceleration, MostAcceleration) { IsLogarithmic = true, Taught = 1 },
        ];
        WorksIn = Taught;
        MaxReadings = 2;
        Minimise = PlayObjective.Time;
        AddMeasures("camera", [new("x")], () => [cameraZero + cameraScale * place + Noise(0.7)]);
    }

    protected override void Scatter()
    {
        place = Luck.Uniform(-40, 40);
        seal = 1 + Noise(SealSpread);
    }

    protected override void Prepare(string state) => place = Noise(0.5);

    protected override bool Works() =>
        Math.Abs(Sent("offset") - place) < Tolerance && Sent("acceleration") < Bearable(Sent("dwell"), seal);

    protected override double Seconds(string name) => name == Basic ? Duration(Sent("dwell"), Sent("acceleration")) : 1;

    protected override void Expert(CellRun run)
    {
        double offset = (run.ReadNumbers("camera")["x"] - cameraZero) / cameraScale;
        double dwell = Enumerable.Range(1, 60)
            .Select(step => step / 20.0)
            .Where(each => Safe(each) >= LeastAcceleration)
            .MinBy(each => Duration(each, Safe(each)));
        run.Try(offset, dwell, Safe(dwell));
    }

    private double Bearable(double dwell, double quality) => suction * quality * (1 - Math.Exp(-dwell / buildTime)) - Gravity;

    private double Safe(double dwell) => Bearable(dwell, 1 - 2 * SealSpread);

    private double Duration(double dwell, double acceleration) => 0.8 + dwell + 2 * Math.Sqrt(stroke / acceleration);
}
