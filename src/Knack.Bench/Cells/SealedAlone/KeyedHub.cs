namespace Knack.Bench.Cells.SealedAlone;

/// <summary>A hub slides onto a shaft only if the shaft's key faces its keyway. Angles are in degrees.</summary>
/// <remarks>
/// A miss drags the shaft round, and a near miss now and then wedges the hub until a person frees it. Putting back pulls the hub
/// off with a twist.
/// </remarks>
internal sealed class KeyedHub : CodedCell
{
    private const int Clear = 0, Wedged = 1;
    private const double Tolerance = 12;

    private readonly double keyway;
    private readonly double gain;
    private readonly double twist;
    private double key;
    private bool wedged;

    public KeyedHub(long seed)
        : base(seed)
    {
        WorksIn = Taught;
        keyway = Laws.Uniform(-180, 180);

        // A friction wheel turns the shaft. It slips, and may be mounted on either side.
        gain = Laws.Sign() * Laws.Uniform(0.8, 1);
        twist = Laws.Uniform(20, 35);
        AddBehaviour("roll", degrees => Turn(gain * degrees * (1 + Noise(0.04))), new("degrees", -180, 180));
        AddMeasures("camera", [new("key") { Period = 360 }], () => [CellMath.Wrap(key + Noise(1.5))]);
        AddStates("hub-switch", 2, () => wedged ? Wedged : Clear);
    }

    protected override void Scatter()
    {
        key = Luck.Uniform(-180, 180);
        wedged = false;
    }

    protected override void Prepare(string state) => key = CellMath.Wrap(keyway + Noise(2));

    protected override bool Works()
    {
        double error = Math.Abs(CellMath.Wrap(key - keyway));
        if (error < Tolerance)
        {
            return !wedged;
        }

        // Only a key that catches the keyway's edge can wedge.
        wedged |= error < 2.5 * Tolerance && Luck.Chance(0.06);
        Turn(Noise(15));
        return false;
    }

    protected override void AfterPuttingBack()
    {
        if (Done)
        {
            Turn(twist + Noise(5));
        }
    }

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double toGo = CellMath.Wrap(keyway - run.ReadNumbers("camera")["key"]);
            if (Math.Abs(toGo) < Tolerance / 2)
            {
                break;
            }

            run.Act("roll", Math.Clamp(toGo / gain, -180, 180));
        }

        run.Try();
    }

    private void Turn(double degrees)
    {
        if (!wedged)
        {
            key = CellMath.Wrap(key + degrees);
        }
    }
}
