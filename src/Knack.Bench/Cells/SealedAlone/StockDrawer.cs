namespace Knack.Bench.Cells.SealedAlone;

/// <summary>The robot takes a blank from a drawer, which has to stand open under the gripper. Lengths are in mm.</summary>
/// <remarks>Putting back returns the blank and pushes the drawer shut, where it latches.</remarks>
internal sealed class StockDrawer : CodedCell
{
    private const int Free = 0, Latched = 1;
    private const double Travel = 320, Stroke = 200, Tolerance = 22;

    private readonly double underGripper;
    private readonly double gain;
    private double opening;
    private bool latched;

    public StockDrawer(long seed)
        : base(seed)
    {
        WorksIn = Taught;
        MaxReadings = 8;
        underGripper = Laws.Uniform(190, 250);

        // The hook has play in the handle, so the drawer moves less than the arm.
        gain = Laws.Uniform(0.8, 0.95);
        AddBehaviour("press-catch", () => latched = false);
        AddBehaviour("slide", Slide, new("mm", -Stroke, Stroke));
        AddBehaviour("slam", Shut);
        AddStates("catch", 2, () => latched ? Latched : Free);
        AddMeasures("laser", [new("opening")], () => [opening + Noise(2)]);
    }

    protected override void Scatter()
    {
        latched = Luck.Chance(0.4);
        opening = latched ? 0 : Luck.Uniform(10, Travel);
    }

    protected override void Prepare(string state)
    {
        latched = false;
        opening = underGripper + Noise(3);
    }

    protected override bool Works() => Math.Abs(opening - underGripper) < Tolerance;

    protected override void AfterPuttingBack() => Shut();

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double seen = run.ReadNumbers("laser")["opening"];
            if (Math.Abs(seen - underGripper) < Tolerance / 2)
            {
                break;
            }

            if (seen < 8)
            {
                run.Act("press-catch");
            }

            run.Act("slide", Math.Clamp((underGripper - seen) / gain, -Stroke, Stroke));
        }

        run.Try();
    }

    private void Slide(double mm)
    {
        if (!latched)
        {
            opening = Math.Clamp(opening + gain * mm + Noise(3), 0, Travel);
        }
    }

    private void Shut()
    {
        opening = 0;
        latched = true;
    }
}
