namespace Knack.Bench.Cells.SealedLine;

/// <summary>
/// A conveyor's rails are cranked to suit a carton of the given width. It jams if they are tight, and skews if not.
/// </summary>
internal sealed class GuideRails : CodedCell
{
    private const double MostTurns = 40, Play = 5;

    private readonly double pitch;
    private readonly double clearance;
    private readonly double scaleZero;
    private double gap;

    public GuideRails(long seed)
        : base(seed)
    {
        Arguments = [new("width", 80, 200)];
        MaxReadings = 4;
        pitch = Laws.Sign() * Laws.Uniform(4, 6);
        clearance = Laws.Uniform(5, 9);
        scaleZero = Laws.Uniform(-15, 15);
        AddBehaviour("crank", Crank, new("turns", -MostTurns, MostTurns) { Follows = "width" });
        AddMeasures("scale", [new("rail")], () => [gap + scaleZero + Noise(0.4)]);
    }

    protected override void Scatter() => gap = Luck.Uniform(80, 215);

    protected override bool Works() => Math.Abs(gap - Told["width"].Number - clearance) < Play;

    protected override void Expert(CellRun run)
    {
        double wanted = run.Arguments["width"].Number + clearance + scaleZero;
        while (run.ReadingsLeft > 0)
        {
            double error = wanted - run.ReadNumbers("scale")["rail"];
            if (Math.Abs(error) < Play - 1)
            {
                break;
            }

            run.Act("crank", Math.Clamp(error / pitch, -MostTurns, MostTurns));
        }

        run.Try();
    }

    private void Crank(double turns)
    {
        double travel = pitch * turns * (1 + Noise(0.02));
        gap = Math.Clamp(gap + travel, 60, 240);
    }
}
