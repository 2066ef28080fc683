namespace Knack.Bench.Cells.Line;

/// <summary>
/// A pin stands proud, and each tap sinks it by an amount that depends on the tool. It can then be staked, with one of four dies.
/// </summary>
internal sealed class Tapping : CodedCell
{
    private const int MostTaps = 6;

    /// <summary>By tool, the millimetres of one tap.</summary>
    private readonly double[] depths = [0, 1, 0.3];
    private readonly int die;
    private double height;

    public Tapping(long seed)
        : base(seed)
    {
        Idle = 1;
        WorksIn = Taught;
        Laws.Shuffle(depths);
        die = Laws.Next(4);
        BasicParameters = [Parameter.OfChoices("die", ["flat", "ring", "cone", "star"])];
        AddMeasures("gauge", [new("height")], () => [height + Noise(0.05)]);
        AddBehaviour(
            "tap",
            (count, tool) => height -= count * depths[(int)tool] * Luck.Gauss(1, 0.02),
            new("count", 1, MostTaps) { Step = 1 },
            Parameter.OfChoices("tool", ["felt", "brass", "steel"]));
    }

    protected override void Scatter() => height = Luck.Uniform(0, MostTaps);

    protected override void Prepare(string state) => height = Noise(0.1);

    protected override bool Works() => Math.Abs(height) < 0.9 && Sent("die") == die;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.ReadNumbers("gauge")["height"] is > 0.75 and double seen)
        {
            run.Act("tap", Math.Min(Math.Round(seen), MostTaps), Array.IndexOf(depths, 1));
        }

        run.Try(die);
    }
}
