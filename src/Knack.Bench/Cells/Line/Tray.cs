namespace Knack.Bench.Cells.Line;

/// <summary>A blind motion must reach the pocket whose number the caller gives. The pockets are about 25 mm apart.</summary>
internal sealed class Tray : CodedCell
{
    private readonly double first;
    private readonly double pitch;

    public Tray(long seed)
        : base(seed)
    {
        Idle = 1;
        MaxReadings = 1;
        first = Laws.Uniform(15, 45);
        pitch = Laws.Uniform(22, 28);
        Arguments = [new("pocket", 1, 8) { Step = 1 }];
        BasicParameters = [new("reach", 0, 260)];
    }

    protected override void Scatter()
    {
    }

    protected override bool Works() => Math.Abs(Sent("reach") + Noise(1) - PlaceOf(Told["pocket"])) < 8;

    protected override void Expert(CellRun run) => run.Try(PlaceOf(run.Arguments["pocket"]));

    private double PlaceOf(ArgumentValue pocket) => first + pitch * (pocket.Number - 1);
}
