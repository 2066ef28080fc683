using System.Numerics;

namespace Knack.Bench.Cells.SealedAlone;

/// <summary>A suction head lifts a gasket from a light table, with offsets that follow the camera. Lengths are in mm.</summary>
/// <remarks>A near miss blows the gasket aside. Putting back lays a lifted one at one place, with scatter.</remarks>
internal sealed class GasketLift : CodedCell
{
    private const double Spread = 40, Rim = 60, Reach = 70, Tolerance = 7;

    private readonly Complex cameraOrigin;
    private readonly double cameraScale;
    private readonly Complex taughtPlace;
    private readonly Complex layingPlace;
    private Complex place;

    public GasketLift(long seed)
        : base(seed)
    {
        WorksIn = Taught;
        MaxReadings = 3;
        cameraOrigin = new(Laws.Uniform(300, 400), Laws.Uniform(-80, 80));
        cameraScale = Laws.Uniform(0.88, 1.12);
        taughtPlace = new(Laws.Uniform(-8, 8), Laws.Uniform(-8, 8));
        layingPlace = new(Laws.Sign() * Laws.Uniform(15, 30), Laws.Uniform(-25, 25));
        BasicParameters =
        [
            new("dx", -Reach, Reach) { Taught = taughtPlace.Real, Follows = "x" },
            new("dy", -Reach, Reach) { Taught = taughtPlace.Imaginary, Follows = "y" },
        ];
        AddBehaviour("drag", Drag, new("along", -60, 60), new("across", -60, 60));
        AddMeasures("camera", [new("x"), new("y")], () =>
        {
            Complex seen = cameraOrigin + cameraScale * place + Jitter(0.7);
            return [seen.Real, seen.Imaginary];
        });
    }

    protected override void Scatter() => place = Anywhere(Spread);

    protected override void Prepare(string state) => place = taughtPlace + Jitter(0.8);

    protected override bool Works()
    {
        double error = (new Complex(Sent("dx"), Sent("dy")) - place).Magnitude;
        if (error is >= Tolerance and < 30)
        {
            Move(Jitter(8));
        }

        return error < Tolerance;
    }

    protected override void AfterPuttingBack()
    {
        if (Done)
        {
            place = layingPlace + Jitter(3);
        }
    }

    protected override void Expert(CellRun run)
    {
        CellNumbers seen = run.ReadNumbers("camera");
        Complex aim = (new Complex(seen["x"], seen["y"]) - cameraOrigin) / cameraScale;
        run.Try(aim.Real, aim.Imaginary);
    }

    private void Drag(double along, double across) => Move(0.9 * new Complex(along, across) + Jitter(1.5));

    /// <summary>The table has a rim, so the gasket stays in view and within reach.</summary>
    private void Move(Complex by) =>
        place = new(Math.Clamp(place.Real + by.Real, -Rim, Rim), Math.Clamp(place.Imaginary + by.Imaginary, -Rim, Rim));
}
