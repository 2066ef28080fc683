using System.Numerics;

namespace Knack.Bench.Cells.SealedOffsets;

/// <summary>
/// A mobile arm parks at a plate reader and sets a microplate into its drawer, which may first have to be opened. The wrist
/// camera sees a tag on the reader, some way from the nest, so the tag's angle moves the nest too. The score is a shaped
/// reward.
/// </summary>
internal sealed class LoadMicroplate : CodedCell
{
    private const int Shut = 0, Open = 1;

    private readonly Complex usualTag; // mm in the arm's frame
    private readonly Complex lever; // mm from the tag to the nest, in the reader's frame
    private readonly Complex camera; // mm in the arm's frame
    private readonly double usualYaw; // degrees
    private readonly double tagZero; // degrees
    private readonly Complex taughtTag; // mm
    private readonly double taughtYaw; // degrees
    private readonly double height; // mm
    private readonly double speed; // mm/s
    private readonly double opening; // mm
    private Complex tag;
    private double yaw;
    private int drawer;

    public LoadMicroplate(long seed)
        : base(seed)
    {
        WorksIn = Taught;
        Idle = 3;
        MaxReadings = 4;
        Miss = 0.015;
        Fault = 0.03;
        usualTag = new(Laws.Uniform(500, 530), Laws.Uniform(90, 120));
        lever = new(Laws.Uniform(-80, -50), Laws.Sign() * Laws.Uniform(20, 45));
        camera = usualTag + new Complex(Laws.Uniform(-40, 40), Laws.Uniform(-40, 40));
        usualYaw = Laws.Uniform(2, 5);
        tagZero = Laws.OneOf(0, 90, 180, 270);
        taughtTag = usualTag + new Complex(Laws.Uniform(-8, 8), Laws.Uniform(-8, 8));
        taughtYaw = usualYaw + Laws.Uniform(-1, 1.5);
        height = Laws.Uniform(128, 142);
        speed = Laws.Uniform(20, 35);
        opening = Laws.Uniform(90, 93);
        Complex nest = Nest(taughtTag, taughtYaw);
        BasicParameters =
        [
            new("x", 370, 560) { Taught = nest.Real, Follows = "tag_y" },
            new("y", -20, 220) { Taught = nest.Imaginary, Follows = "tag_x" },
            new("z", 110, 200) { Taught = height },
            new("yaw", -15, 15) { Taught = taughtYaw, Follows = "tag_yaw" },
            new("speed", 5, 120) { Taught = speed },
            new("opening", 86, 110) { Taught = opening },
        ];
        AddMeasures("camera", [new("tag_x"), new("tag_y"), new("tag_z"), new("tag_yaw") { Period = 360 }], ReadCamera);
        AddStates("drawer", 2, () => drawer);
        AddBehaviour("open-drawer", () => drawer = Open);
        AddBehaviour("close-drawer", () => drawer = Shut);
    }

    protected override void Scatter()
    {
        tag = usualTag + Anywhere(18);
        yaw = usualYaw + Luck.Uniform(-3.5, 3.5);
        drawer = Luck.Chance(0.5) ? Open : Shut;
    }

    protected override void Prepare(string state)
    {
        tag = taughtTag + Jitter(0.25);
        yaw = taughtYaw + Noise(0.12);
        drawer = Open;
    }

    protected override bool Works()
    {
        double off = (new Complex(Sent("x"), Sent("y")) - Nest(tag, yaw) + Jitter(0.15)).Magnitude;
        double twist = Math.Abs(Sent("yaw") - yaw);
        double drop = Sent("z") - height;
        double error = off + twist + Math.Abs(drop); // mm; a degree moves the plate's end by about 1 mm.
        Score = (drawer == Open ? 1 - Math.Tanh(error / 15) : 0) + Noise(0.015);
        bool gentle = Sent("speed") < 2 * speed && drop is > -2 and < 3;
        bool released = Sent("opening") - opening is > -3 and < 6;
        return drawer == Open && off < 2.2 && twist < 1.5 && gentle && released;
    }

    protected override void Expert(CellRun run)
    {
        if (run.ReadState("drawer") == Shut)
        {
            run.Act("open-drawer");
        }

        CellNumbers seen = run.ReadNumbers("camera");
        double turn = CellMath.Wrap(tagZero - seen["tag_yaw"]);
        Complex nest = Nest(camera - 1000 * new Complex(seen["tag_y"], seen["tag_x"]), turn);
        run.Try(nest.Real, nest.Imaginary, height, turn, speed, opening);
    }

    private Complex Nest(Complex tagPlace, double turn) => tagPlace + lever * CellMath.Turned(turn);

    /// <summary>Metres in the optical frame of a camera that looks down: x to the arm's right, and y towards the arm.</summary>
    private double?[] ReadCamera()
    {
        Complex seen = (camera - tag + Jitter(0.3)) / 1000;
        return [seen.Imaginary, seen.Real, Luck.Gauss(0.25, 0.0012), CellMath.Wrap(tagZero - yaw + Noise(0.2))];
    }
}
