using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Shop;

/// <summary>
/// A machine's door must stand wide open, which takes more than one pull. A shut door yields only while its latch is pressed.
/// No reading shows the latch, and it springs back unless the very next behaviour is a pull.
/// </summary>
internal sealed class MachineDoor : CodedCell
{
    /// <summary>The millimetres from the hinge to the handle.</summary>
    private const double Width = 600;

    private readonly double stroke;
    private double angle;
    private bool latchPressed;

    public MachineDoor(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.03;
        MaxReadings = 8;
        stroke = Laws.Uniform(380, 480);
        AddMeasures("hinge", [new("angle")], () => [angle + Noise(0.5)]);
        AddBehaviour("unlatch", () => latchPressed = Luck.Chance(0.9));
        AddBehaviour("pull", Pull);
        AddBehaviour("push", () => angle = angle > 43 ? angle - 40 : 0);
    }

    public override string ExpertRules() => $"""
        If angle is at least 80: basic
        If angle is at most 2: {Opaque("unlatch")}, {Opaque("pull")}, {Opaque("pull")}; look again
        If angle is at most 40: {Opaque("pull")}, {Opaque("pull")}; look again
        Otherwise: {Opaque("pull")}; look again
        """;

    protected override void Scatter()
    {
        angle = Luck.Chance(0.65) ? 0 : Luck.Uniform(3, 100);
        latchPressed = false;
    }

    protected override void AfterBehaviour(string name)
    {
        if (name != "unlatch")
        {
            latchPressed = false;
        }
    }

    protected override bool Works() => angle > 78;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double seen = run.ReadNumbers("hinge")["angle"];
            if (seen >= 80)
            {
                break;
            }

            if (seen < 2)
            {
                run.Act("unlatch");
            }

            run.Act("pull");
            if (seen < 40)
            {
                run.Act("pull");
            }
        }

        run.Try();
    }

    private void Pull()
    {
        if (angle > 0 || latchPressed)
        {
            double swing = double.RadiansToDegrees(stroke / Width) * Cos(angle / 2) * Luck.Gauss(1, 0.1);
            angle = Math.Min(105, angle + swing);
        }
    }
}
