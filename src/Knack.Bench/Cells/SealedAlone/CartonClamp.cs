namespace Knack.Bench.Cells.SealedAlone;

/// <summary>A clamp lifts a carton that stands square and centred on a plate. Lengths are in mm, and angles in degrees.</summary>
/// <remarks>
/// A miss shoves the carton, and one that passes the plate's edge is gone. Putting back drops a lifted one towards the outfeed,
/// where it rarely tumbles off.
/// </remarks>
internal sealed class CartonClamp : CodedCell
{
    private const double Spread = 60, Edge = 170, Stroke = 80, Tolerance = 20, SkewTolerance = 10;

    private readonly double centre;
    private readonly double outfeed;
    private readonly double skewPerMm;
    private double place;
    private double skew;
    private bool gone;

    public CartonClamp(long seed)
        : base(seed)
    {
        centre = Laws.Uniform(-15, 15);
        outfeed = Laws.Sign() * Laws.Uniform(55, 80);

        // The pusher meets the carton off its middle.
        skewPerMm = Laws.Sign() * Laws.Uniform(0.05, 0.1);
        AddBehaviour("push", Push, new("mm", -Stroke, Stroke));
        AddBehaviour("twist", degrees => Move(Noise(2), 0.9 * degrees + Noise(1)), new("degrees", -40, 40));
        AddMeasures("camera", [new("x"), new("skew")], () => gone ? null : [place + Noise(1.5), skew + Noise(0.8)]);
    }

    protected override void Scatter()
    {
        place = Luck.Uniform(-Spread, Spread);
        skew = Luck.Uniform(-25, 25);
        gone = false;
    }

    protected override bool Works()
    {
        bool held = !gone && Math.Abs(place - centre) < Tolerance && Math.Abs(skew) < SkewTolerance;
        if (!held)
        {
            Move(Noise(12), Noise(6));
        }

        return held;
    }

    protected override void AfterPuttingBack()
    {
        if (Done)
        {
            place = outfeed + Noise(15);
            skew = Noise(12);
            gone = Luck.Chance(0.01);
        }
    }

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            CellNumbers seen = run.ReadNumbers("camera");
            double toGo = centre - seen["x"];
            bool ready = Math.Abs(toGo) < Tolerance * 0.7 && Math.Abs(seen["skew"]) < SkewTolerance * 0.7;
            if (ready || double.IsNaN(toGo))
            {
                break;
            }

            double push = Math.Clamp(toGo, -Stroke, Stroke);
            run.Act("push", push);
            run.Act("twist", Math.Clamp(-(seen["skew"] + skewPerMm * push) / 0.9, -40, 40));
        }

        run.Try();
    }

    private void Push(double mm) => Move(mm + Noise(3), skewPerMm * mm + Noise(1));

    private void Move(double mm, double degrees)
    {
        place += mm;

        // Side guides keep the carton from turning further.
        skew = Math.Clamp(skew + degrees, -45, 45);
        gone |= Math.Abs(place) > Edge;
    }
}
