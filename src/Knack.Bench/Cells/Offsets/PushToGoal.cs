namespace Knack.Bench.Cells.Offsets;

/// <summary>
/// The motion takes the part only at the taught place, to which a nudge can drag it. Two offsets say where the push ends.
/// </summary>
internal sealed class PushToGoal : OffsetCell
{
    private const double Tolerance = 0.05, NudgeError = 0.002;

    public PushToGoal(long seed)
        : base(seed, goalReach: [0.1, 0.05])
    {
        BasicParameters = [Offset("end_dx", 0.15), Offset("end_dy", 0.1)];
        AddBehaviour("nudge", Nudge, Offset("dx", 0.15), Offset("dy", 0.15));
    }

    public override IReadOnlyList<string> Sources => [Mount.NameOf(Goal, X), Mount.NameOf(Goal, Y)];

    protected override bool Works()
    {
        double[] left = Grips(0, 0) ? [TaughtGoal[X] + Sent("end_dx"), TaughtGoal[Y] + Sent("end_dy")] : PartAt;
        double distance = Distance(left, GoalAt);
        Score = -distance;
        return distance <= Tolerance;
    }

    protected override void Expert(CellRun run)
    {
        CellNumbers seen = run.ReadNumbers("camera");
        run.Act("nudge", -Shift(seen, Part, X), -Shift(seen, Part, Y));
        run.Try(Shift(seen, Goal, X), Shift(seen, Goal, Y));
    }

    private void Nudge(double dx, double dy)
    {
        PartAt[X] += dx + Noise(NudgeError);
        PartAt[Y] += dy + Noise(NudgeError);
    }
}
