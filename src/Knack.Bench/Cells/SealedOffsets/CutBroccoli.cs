using System.Numerics;

namespace Knack.Bench.Cells.SealedOffsets;

/// <summary>
/// A harvester lowers a cup over a head of broccoli and cuts the stalk. Its depth camera looks down and somewhat ahead, and
/// answers in metres in its optical frame. Leaves that lie over the head foul the cup, so a fan must part them. The score is
/// the distance by which a camera in the cup finds the head off its seat.
/// </summary>
internal sealed class CutBroccoli : CodedCell
{
    private const double Stalk = 130; // mm from the crown down to the cut
    private const double Fouling = 0.3; // the share of the head under leaves

    private readonly double cameraAcross; // mm
    private readonly Complex camera; // mm ahead and up
    private readonly Complex optics; // Turns ahead and up into depth and the image's upward axis.
    private readonly double taughtAcross; // mm
    private readonly Complex taughtCrown; // mm ahead and up
    private readonly double blade; // mm/s
    private double across;
    private Complex crown;
    private double cover;
    private double diameter; // m

    public CutBroccoli(long seed)
        : base(seed)
    {
        WorksIn = Taught;
        Idle = 3;
        MaxReadings = 4;
        TargetSuccess = 0.8;
        Miss = 0.02;
        cameraAcross = Laws.Uniform(-60, 60);
        camera = new(Laws.Uniform(150, 250), Laws.Uniform(1050, 1200));
        optics = CellMath.Turned(Laws.Uniform(68, 80));
        taughtAcross = Laws.Sign() * Laws.Uniform(20, 60);
        taughtCrown = new(Laws.Uniform(380, 430), Laws.Uniform(400, 450));
        blade = Laws.Uniform(550, 700);
        BasicParameters =
        [
            new("ahead", 200, 750) { Taught = taughtCrown.Real, Follows = "y" },
            new("left", -300, 300) { Taught = taughtAcross, Follows = "x" },
            new("cut_height", 80, 450) { Taught = taughtCrown.Imaginary - Stalk, Follows = "z" },
            new("blade_speed", 100, 800) { Taught = blade },
        ];
        AddMeasures("camera", [new("x"), new("y"), new("z"), new("diameter"), new("leaf_cover")], ReadCamera);
        AddBehaviour("fan", () => cover *= Luck.Uniform(0.05, 0.4));
    }

    protected override void Scatter()
    {
        across = Luck.Uniform(-130, 130);
        crown = new(Luck.Uniform(330, 570), Luck.Uniform(320, 480));
        cover = Luck.Chance(0.4) ? Luck.Uniform(0.25, 0.7) : Luck.Uniform(0, 0.2);
        diameter = Luck.Uniform(0.1, 0.16);
    }

    protected override void Prepare(string state)
    {
        across = taughtAcross + Noise(4);
        crown = taughtCrown + Jitter(4);
        cover = Luck.Uniform(0, 0.1);
    }

    protected override bool Works()
    {
        double off = (new Complex(Sent("ahead") - crown.Real, Sent("left") - across) + Jitter(3)).Magnitude;
        double high = Sent("cut_height") - (crown.Imaginary - Stalk) + Noise(3);
        bool blind = cover > Fouling || Luck.Chance(0.15);
        Score = blind ? null : -(double.Hypot(off, high) + Noise(6)) / 1000;
        return cover <= Fouling && off < 30 && Math.Abs(high) < 22 && Sent("blade_speed") > 0.7 * blade;
    }

    protected override void Expert(CellRun run)
    {
        CellNumbers seen = run.ReadNumbers("camera");
        while (seen["leaf_cover"] > Fouling - 0.06 && run.ReadingsLeft > 0)
        {
            run.Act("fan");
            seen = run.ReadNumbers("camera");
        }

        Complex target = camera + 1000 * new Complex(seen["z"], -seen["y"]) / optics;
        run.Try(target.Real, cameraAcross - 1000 * seen["x"], target.Imaginary - Stalk, blade);
    }

    private double?[] ReadCamera()
    {
        double noise = 0.003 + 0.008 * cover; // m
        Complex ray = (crown - camera) * optics / 1000;
        double right = (cameraAcross - across) / 1000;
        double leaves = Math.Clamp(cover + Noise(0.03), 0, 1);
        return [right + Noise(noise), Noise(noise) - ray.Imaginary, ray.Real + Noise(noise), diameter + Noise(0.005), leaves];
    }
}
