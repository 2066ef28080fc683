using System.Numerics;

namespace Knack.Bench.Cells.SealedLine;

/// <summary>
/// A label goes on a given spot of a box. The box stops anywhere near its mark, under a camera that is a little askew.
/// </summary>
internal sealed class LabelSpot : CodedCell
{
    private const double Reach = 160, Tolerance = 5, TaughtAlong = 60, TaughtAcross = 40;

    private readonly Complex headZero;
    private readonly Complex cameraZero;
    private readonly Complex lens;
    private Complex box;
    private Complex slip;

    public LabelSpot(long seed)
        : base(seed)
    {
        headZero = new(Laws.Uniform(-80, -40), Laws.Uniform(-60, -20));
        cameraZero = new(Laws.Uniform(250, 350), Laws.Uniform(180, 260));
        lens = Laws.Uniform(0.9, 1.1) * CellMath.Turned(Laws.Uniform(-6, 6));
        Arguments = [new("along", 10, 130) { Taught = TaughtAlong }, new("across", 10, 80) { Taught = TaughtAcross }];
        BasicParameters =
        [
            new("head-x", -Reach, Reach) { Taught = headZero.Real + TaughtAlong, Follows = "along" },
            new("head-y", -Reach, Reach) { Taught = headZero.Imaginary + TaughtAcross, Follows = "across" },
        ];
        WorksIn = Taught;
        MaxReadings = 2;
        AddMeasures("camera", [new("x"), new("y")], Look);
    }

    protected override void Scatter()
    {
        box = new(Luck.Uniform(-30, 30), Luck.Uniform(-15, 15));
        slip = Jitter(0.6);
    }

    protected override void Prepare(string state) => box = Jitter(0.4);

    protected override bool Works()
    {
        Complex head = new(Sent("head-x"), Sent("head-y"));
        Complex wanted = headZero + box + SpotOf(Told);
        return Complex.Abs(head + slip - wanted) < Tolerance;
    }

    protected override void Expert(CellRun run)
    {
        CellNumbers seen = run.ReadNumbers("camera");
        Complex place = (new Complex(seen["x"], seen["y"]) - cameraZero) / lens;
        Complex head = headZero + place + SpotOf(run.Arguments);
        run.Try(head.Real, head.Imaginary);
    }

    private static Complex SpotOf(IReadOnlyDictionary<string, ArgumentValue> arguments) =>
        new(arguments["along"].Number, arguments["across"].Number);

    private double?[] Look()
    {
        Complex seen = cameraZero + lens * box + Jitter(0.5);
        return [seen.Real, seen.Imaginary];
    }
}
