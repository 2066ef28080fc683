using System.Numerics;
using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A suction cup picks a parcel from a tote at coordinates that the policy gives. The overhead camera is not calibrated, and
/// a tall parcel looks further out than it is. The cup cannot reach a parcel against the wall, and a missed pick nudges the
/// parcel.
/// </summary>
internal sealed class ParcelPick : CodedCell
{
    private const double Reach = 200; // Millimetres, as are all lengths here.
    private const double CameraHeight = 1000;
    private const double WallBegins = 150;

    private readonly Complex pixelsPerMillimetre;
    private readonly Complex centrePixel;
    private Complex parcel;
    private double height;

    public ParcelPick(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.02;
        Miss = 0.1;
        MaxTries = 2;
        BasicParameters = [new("x", -Reach, Reach), new("y", -Reach, Reach)];
        pixelsPerMillimetre = Laws.Uniform(0.8, 1.3) * Turned(Laws.Uniform(0, 360));
        centrePixel = new(Laws.Uniform(600, 680), Laws.Uniform(440, 520));
        AddMeasures("camera", [new("u"), new("v"), new("depth"), new("grey")], Look);
        AddBehaviour("rock-tote", () => parcel = 0.7 * parcel + Jitter(12));
    }

    protected override void Scatter()
    {
        parcel = Anywhere(180);
        height = Luck.Uniform(40, 300);
    }

    protected override bool Works()
    {
        Complex cup = new(Sent("x"), Sent("y"));
        bool seals = (cup - parcel).Magnitude < 45 && Extent(parcel) < WallBegins;
        parcel += Jitter(5);
        return seals;
    }

    protected override void Expert(CellRun run)
    {
        Complex seen = Locate(run);
        while (Extent(seen) > WallBegins - 12 && run.ReadingsLeft > 0)
        {
            run.Act("rock-tote");
            seen = Locate(run);
        }

        double x = Math.Clamp(seen.Real, -Reach, Reach);
        double y = Math.Clamp(seen.Imaginary, -Reach, Reach);
        if (!run.Try(x, y))
        {
            run.Try(x, y);
        }
    }

    private static double Extent(Complex point) => Math.Max(Math.Abs(point.Real), Math.Abs(point.Imaginary));

    private Complex Locate(CellRun run)
    {
        CellNumbers image = run.ReadNumbers("camera");
        Complex pixel = new(image["u"], image["v"]);
        return (pixel - centrePixel) / pixelsPerMillimetre * image["depth"] / CameraHeight;
    }

    private double?[] Look()
    {
        double depth = CameraHeight - height;
        Complex pixel = centrePixel + parcel * pixelsPerMillimetre * CameraHeight / depth + Jitter(3);
        return [pixel.Real, pixel.Imaginary, depth + Noise(4), Luck.Uniform(60, 200)];
    }
}
