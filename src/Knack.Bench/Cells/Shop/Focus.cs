using static Knack.Bench.Cells.CellMath;
using static Knack.Bench.Cells.RuleText;

namespace Knack.Bench.Cells.Shop;

/// <summary>
/// A microscope must come within 8 µm of its focus. The sharpness peaks there and falls alike on both sides, so one image does
/// not tell which way to go. Slides differ in thickness, so the height of the stage tells little.
/// </summary>
internal sealed class Focus : CodedCell
{
    private const double Reach = 100;

    private readonly double peakWidth;
    private readonly double nominalHeight;
    private double focusHeight;
    private double height;
    private double contrast;

    public Focus(long seed)
        : base(seed)
    {
        Idle = 2;
        MaxReadings = 8;
        peakWidth = Laws.Uniform(20, 30);
        nominalHeight = Laws.Uniform(900, 1100);
        AddMeasures("image", [new("sharpness"), new("z")], ReadImage);
        AddBehaviour("step", MoveStage, new("microns", -Reach, Reach));
    }

    /// <summary>
    /// The expert weighs both sides against two images. A rule goes on or turns back, by the change in sharpness.
    /// </summary>
    public override string ExpertRules()
    {
        string Step(string side) =>
            $"{Opaque("step")}(microns = {side} * {Number(peakWidth)} * sqrt(1 / sharpness - 1)); look again";
        return $"""
            If sharpness is at least {Number(Sharpness(defocus: 6))}: basic
            If sharpness - previous sharpness is at most 0: {Step("sign(previous z - z)")}
            Otherwise: {Step($"sign({Number(nominalHeight)} - z)")}
            """;
    }

    protected override void Scatter()
    {
        focusHeight = nominalHeight + Luck.Uniform(-35, 35);
        height = nominalHeight + Luck.Uniform(-35, 35);
        contrast = Luck.Gauss(1, 0.015);
    }

    protected override bool Works() => Math.Abs(height - focusHeight) < 8;

    protected override void Expert(CellRun run)
    {
        CellNumbers? previous = null;
        while (run.ReadingsLeft > 0)
        {
            CellNumbers seen = run.ReadNumbers("image");
            if (seen["sharpness"] >= Sharpness(defocus: 6))
            {
                break;
            }

            // The sharpness gives the distance to the focus, and the image before this one tells the side.
            double distance = peakWidth * Math.Sqrt(1 / Math.Max(seen["sharpness"], 0.02) - 1);
            CellNumbers[] images = previous is { } before ? [before, seen] : [seen];
            bool liesBelow = Misfit(seen["z"] - distance, images) <= Misfit(seen["z"] + distance, images);
            run.Act("step", Math.Clamp(liesBelow ? -distance : distance, -Reach, Reach));
            previous = seen;
        }

        run.Try();
    }

    private double Sharpness(double defocus) => 1 / (1 + Square(defocus / peakWidth));

    /// <summary>How badly a focus at this height explains the images. A tie goes to the one nearer the nominal height.</summary>
    private double Misfit(double guess, CellNumbers[] images)
    {
        double unexplained = images.Sum(image => Math.Abs(Sharpness(image["z"] - guess) - image["sharpness"]));
        return unexplained + Math.Abs(guess - nominalHeight) / 1000;
    }

    private double?[] ReadImage() => [contrast * Sharpness(height - focusHeight) + Noise(0.005), height + Noise(0.2)];

    private void MoveStage(double microns) =>
        height = Math.Clamp(height + microns + Noise(0.5), nominalHeight - 150, nominalHeight + 150);
}
