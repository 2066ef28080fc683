namespace Knack.Bench.Cells.Offsets;

/// <summary>
/// Picks the part and holds it at a goal in the air, with five offsets. The score is minus the part's distance from the goal,
/// so after a failed pick it says nothing about the offsets.
/// </summary>
internal class PickPlace : OffsetCell
{
    private const double Tolerance = 0.07;

    public PickPlace(long seed)
        : this(seed, mount: null)
    {
    }

    protected PickPlace(long seed, Func<Random, CameraMount>? mount)
        : base(seed, goalReach: [0.1, 0.05, 0.125], mount) => BasicParameters =
        [
            Offset("pick_dx", 0.15),
            Offset("pick_dy", 0.1),
            Offset("place_dx", 0.15),
            Offset("place_dy", 0.1),
            Offset("place_dz", 0.15),
        ];

    public override IReadOnlyList<string> Sources => [.. Followed.Select(each => Mount.NameOf(each.Thing, each.Axis))];

    private static (string Thing, int Axis)[] Followed => [(Part, X), (Part, Y), (Goal, X), (Goal, Y), (Goal, Z)];

    protected override bool Works()
    {
        double[] carriedTo =
            [TaughtGoal[X] + Sent("place_dx"), TaughtGoal[Y] + Sent("place_dy"), TaughtGoal[Z] + Sent("place_dz")];
        double[] left = Grips(Sent("pick_dx"), Sent("pick_dy")) ? carriedTo : [.. PartAt, 0];
        double distance = Distance(left, GoalAt);
        Score = -distance;
        return distance <= Tolerance;
    }

    protected override void Expert(CellRun run)
    {
        CellNumbers seen = run.ReadNumbers("camera");
        run.Try([.. Followed.Select(each => Shift(seen, each.Thing, each.Axis))]);
    }
}
