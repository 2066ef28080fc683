namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A vibrating track walks a part to a pick point. The part wanders further the longer it walks, so it takes several
/// corrections, but only two readings are allowed.
/// </summary>
internal sealed class Faulty04 : OneShotCell
{
    private const double Longest = 60; // Millimetres, as are all lengths here.

    private readonly double gain;
    private double offset;

    public Faulty04(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.MoreReadings;
        Fault = 0.01;
        MaxReadings = 2;
        WorksIn = Taught;
        gain = Laws.Sign() * Laws.Uniform(0.85, 1.15);
        AddMeasures("camera", [new("offset")], () => [offset + Noise(0.05)]);
        AddBehaviour("vibrate", Vibrate, new("millimetres", -Longest, Longest));
    }

    protected override void DrawStart() => offset = Luck.Uniform(-40, 40);

    protected override void Prepare(string state) => offset = Noise(0.3);

    protected override bool IsReady() => Math.Abs(offset) < 1.1;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double seen = run.ReadNumbers("camera")["offset"];
            if (Math.Abs(seen) < 1.05)
            {
                break;
            }

            run.Act("vibrate", Math.Clamp(-seen / gain, -Longest, Longest));
        }

        run.Try();
    }

    private void Vibrate(double millimetres)
    {
        double travel = gain * millimetres;
        offset += travel + Noise(Math.Sqrt(Math.Abs(travel)));
    }
}
