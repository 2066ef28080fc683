using System.Numerics;
using static Knack.Bench.Cells.CellMath;
using static Knack.Bench.Cells.RuleText;

namespace Knack.Bench.Cells.Shop;

/// <summary>
/// A peg must stand within 1.5 mm of a hole. The camera sees both, and both vary. The peg is nearer to the lens, so it seems
/// further from the middle than it is. The robot moves in a frame that is turned against the camera's.
/// </summary>
internal sealed class PegHole : CodedCell
{
    private const double Reach = 30;

    private readonly Complex frame;
    private readonly double parallax;
    private Complex peg;
    private Complex hole;

    public PegHole(long seed)
        : base(seed)
    {
        Idle = 2;
        WorksIn = Taught;
        frame = Turned(Laws.OneOf(0, 90, 180, 270) + Laws.Uniform(-5, 5));
        parallax = Laws.Uniform(1.04, 1.1);
        AddMeasures("camera", [new("peg_x"), new("peg_y"), new("hole_x"), new("hole_y")], ReadCamera);
        AddBehaviour("move", MovePeg, new("dx", -Reach, Reach), new("dy", -Reach, Reach));
    }

    /// <summary>The expert's window is round, and this one is square.</summary>
    public override string ExpertRules()
    {
        string x = $"hole_x - {Number(1 / parallax)} * peg_x";
        string y = $"hole_y - {Number(1 / parallax)} * peg_y";
        string dx = $"{Number(frame.Real)} * ({x}) {Plus(frame.Imaginary)} * ({y})";
        string dy = $"{Number(frame.Real)} * ({y}) {Minus(frame.Imaginary)} * ({x})";
        return $"""
            If {x} is -0.8 to 0.8 and {y} is -0.8 to 0.8: basic
            Otherwise: {Opaque("move")}(dx = {dx}, dy = {dy}); look again
            """;
    }

    protected override void Scatter()
    {
        peg = Anywhere(12);
        hole = Anywhere(12);
    }

    protected override void Prepare(string state)
    {
        hole = Jitter(1);
        peg = hole + Jitter(0.3);
    }

    protected override bool Works() => (peg - hole).Magnitude < 1.5;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            CellNumbers seen = run.ReadNumbers("camera");
            Complex from = new Complex(seen["peg_x"], seen["peg_y"]) / parallax;
            Complex to = new(seen["hole_x"], seen["hole_y"]);
            Complex step = (to - from) / frame;
            if (step.Magnitude < 0.9)
            {
                break;
            }

            run.Act("move", Math.Clamp(step.Real, -Reach, Reach), Math.Clamp(step.Imaginary, -Reach, Reach));
        }

        run.Try();
    }

    private double?[] ReadCamera()
    {
        Complex seenPeg = peg * parallax + Jitter(0.15);
        Complex seenHole = hole + Jitter(0.15);
        return [seenPeg.Real, seenPeg.Imaginary, seenHole.Real, seenHole.Imaginary];
    }

    private void MovePeg(double dx, double dy)
    {
        Complex step = new(dx, dy);
        peg += frame * step + Jitter(0.1 + 0.01 * step.Magnitude);
    }
}
