namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A clamp gripper carries a long carton with unevenly packed contents. It must hold the carton near its centre of mass, and
/// hard enough for its weight without crushing it. A trial lift gives the force and the torque at the wrist, but the torque
/// saturates and both include the gripper.
/// </summary>
internal sealed class Clamp : CodedCell
{
    private const double Gravity = 9.81;
    private const double LongestShift = 0.3; // Metres.
    private const double Weakest = 40; // Newtons.
    private const double Strongest = 320;

    private readonly double tareNewtons;
    private readonly double tareTorque;
    private readonly double friction;
    private readonly int railSign;
    private double kilograms;
    private double lever; // Metres from the grip to the centre of mass.

    public Clamp(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.02;
        WorksIn = Taught;
        BasicParameters = [new("squeeze", Weakest, Strongest)];
        tareNewtons = Laws.Uniform(15, 30);
        tareTorque = Laws.Uniform(-1, 1);
        friction = Laws.Uniform(0.4, 0.6);
        railSign = Laws.Sign();
        AddMeasures("trial-lift", [new("fz"), new("my"), new("fx")], Lift);
        AddBehaviour("shift-grip", Shift, new("metres", -LongestShift, LongestShift));
    }

    protected override void Scatter()
    {
        kilograms = Luck.Uniform(3, 10);
        lever = Luck.Uniform(-0.22, 0.22);
    }

    protected override void Prepare(string state) => lever = Noise(0.004);

    protected override bool Works()
    {
        double weight = kilograms * Gravity;
        double margin = Sent("squeeze") - Holding(weight);
        return Math.Abs(weight * lever) < 1.3 && margin is > 0 and < 80;
    }

    protected override void Expert(CellRun run)
    {
        double weight = 0;
        while (run.ReadingsLeft > 0)
        {
            CellNumbers wrist = run.ReadNumbers("trial-lift");
            weight = wrist["fz"] - tareNewtons;
            double torque = wrist["my"] - tareTorque;
            if (Math.Abs(torque) < 1.1)
            {
                break;
            }

            run.Act("shift-grip", Math.Clamp(railSign * torque / weight, -LongestShift, LongestShift));
        }

        run.Try(Math.Clamp(Holding(weight) + 40, Weakest, Strongest));
    }

    /// <summary>The least squeeze that holds this weight between two pads while the arm accelerates.</summary>
    private double Holding(double weight) => 1.8 * weight / (2 * friction);

    private double?[] Lift()
    {
        double weight = kilograms * Gravity;
        double torque = Math.Clamp(weight * lever + tareTorque + Noise(0.08), -8, 8);
        return [weight + tareNewtons + Noise(0.5), torque, Noise(0.5)];
    }

    private void Shift(double metres) => lever = Math.Clamp(lever - railSign * metres + Noise(0.006), -0.4, 0.4);
}
