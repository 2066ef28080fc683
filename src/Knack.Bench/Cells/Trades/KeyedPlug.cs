using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A flat, keyed plug on a cable is laid into a test socket. Rolling the cable between the fingers first winds it up, and
/// only then turns the plug. The silhouette gives the roll but not which side is up, and a second camera sees the key unless
/// the plug is edge on. A drooping cable is stroked straight, which twists it.
/// </summary>
internal sealed class KeyedPlug : CodedCell
{
    private const int KeyUp = 0;
    private const int KeyDown = 1;
    private const int EdgeOn = 2;
    private const double MostDegrees = 270;

    private readonly double rollGain;
    private readonly double windUpDegrees;
    private readonly double cameraDegrees;
    private double roll;
    private double droopMillimetres;

    public KeyedPlug(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.02;
        MaxReadings = 9;
        WorksIn = Taught;
        rollGain = Laws.Sign() * Laws.Uniform(0.8, 1.1);
        windUpDegrees = Laws.Uniform(8, 20);
        cameraDegrees = Laws.Uniform(-90, 90);
        AddMeasures("silhouette", [new("roll") { Period = 180 }, new("droop")], Silhouette);
        AddStates("key", 3, () => Luck.Misread(Key(), 3, 0.01));
        AddBehaviour("roll", Roll, new("degrees", -MostDegrees, MostDegrees));
        AddBehaviour("stroke", Stroke);
    }

    protected override void Scatter()
    {
        roll = Luck.Uniform(-180, 180);
        droopMillimetres = Luck.Uniform(0, 7);
    }

    protected override void Prepare(string state)
    {
        roll = Noise(2);
        droopMillimetres = Luck.Uniform(0, 1.5);
    }

    protected override bool Works() => Math.Abs(Wrap(roll)) < 9 && droopMillimetres < 3;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            CellNumbers seen = run.ReadNumbers("silhouette");
            double error = Wrap(seen["roll"] - cameraDegrees, 180);
            if (seen["droop"] > 2.7)
            {
                run.Act("stroke");
                continue;
            }

            if (run.ReadingsLeft > 0 && run.ReadState("key") == KeyDown)
            {
                error = Wrap(error + 180);
            }

            if (Math.Abs(error) < 7)
            {
                break;
            }

            run.Act("roll", -(error + Math.CopySign(windUpDegrees, error)) / rollGain);
        }

        run.Try();
    }

    private double?[] Silhouette() => [Wrap(roll + cameraDegrees + Noise(1), 180), droopMillimetres + Noise(0.15)];

    private int Key()
    {
        if (Math.Abs(Cos(roll)) < 0.25)
        {
            return EdgeOn;
        }

        return Cos(roll) > 0 ? KeyUp : KeyDown;
    }

    private void Roll(double degrees)
    {
        double twist = rollGain * degrees * Luck.Gauss(1, 0.03);
        double passedOn = Math.Max(0, Math.Abs(twist) - windUpDegrees * Luck.Uniform(0.8, 1.2));
        roll += Math.CopySign(passedOn, twist);
    }

    private void Stroke()
    {
        droopMillimetres *= Luck.Uniform(0.15, 0.45);
        roll += Noise(15);
    }
}
