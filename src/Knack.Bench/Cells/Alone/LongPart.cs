namespace Knack.Bench.Cells.Alone;

/// <summary>
/// The camera sees one end of the part and its length, and the grasp needs the middle. The longest fifth of the parts cannot be
/// grasped at all. Any number of trials with one short part would say nothing of that.
/// </summary>
internal sealed class LongPart : Slider
{
    private const double Shortest = 40, Longest = 140, TooLong = 120;

    private double length;

    public LongPart(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.NeedsBehaviour;
        AddMeasures("camera", [new("x"), new("length")], () => [SeenPlace - length / 2, length + Noise(0.5)]);
    }

    protected override void Scatter()
    {
        base.Scatter();
        length = Luck.Uniform(Shortest, Longest);
    }

    protected override void Prepare(string state)
    {
        base.Prepare(state);
        length = Luck.Uniform(Shortest, TooLong);
    }

    protected override bool Works() => base.Works() && length < TooLong;

    protected override double GoalFor(CellNumbers seen) => Home - seen["length"] / 2;
}
