namespace Knack.Bench.Cells.Shop;

/// <summary>
/// A valve block lies in any of 24 orientations, and only one will do. One camera names the face on top and another the face
/// in front. The robot can tip the block over and spin it either way.
/// </summary>
internal sealed class Die : CodedCell
{
    private static readonly Pose Goal = new(Top: 0, Front: 1, Right: 2);

    private static readonly (string Name, Func<Pose, Pose> Apply)[] Turns =
    [
        ("tip", pose => new(pose.Front, Opposite(pose.Top), pose.Right)),
        ("left", pose => new(pose.Top, pose.Right, Opposite(pose.Front))),
        ("right", pose => new(pose.Top, Opposite(pose.Right), pose.Front)),
    ];

    private static readonly Dictionary<Pose, string[]> Plans = ShortestPlans();
    private static readonly Pose[] Poses = [.. Plans.Keys];

    private Pose pose;

    public Die(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.03;
        MaxReadings = 8;
        WorksIn = Taught;
        string[] faces = Labels(6);
        AddStates("above", faces, () => pose.Top);
        AddStates("ahead", faces, () => pose.Front);
        foreach ((string name, Func<Pose, Pose> apply) in Turns)
        {
            AddBehaviour(name, () => pose = apply(pose));
        }
    }

    public override string ExpertRules() => string.Join('\n', Plans.Select(plan =>
    {
        string when = $"If above reads {LabelOf("above", plan.Key.Top)} and ahead reads {LabelOf("ahead", plan.Key.Front)}";
        return plan.Key == Goal ? $"{when}: {Basic}" : $"{when}: {string.Join(", ", plan.Value.Select(Opaque))}; look again";
    }));

    protected override void Scatter() => pose = Luck.OneOf<Pose>(Poses);

    protected override void Prepare(string state) => pose = Goal;

    protected override bool Works() => pose == Goal;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft >= 2)
        {
            int top = run.ReadState("above");
            int front = run.ReadState("ahead");
            Pose seen = Poses.First(each => each.Top == top && each.Front == front);
            if (seen == Goal)
            {
                break;
            }

            foreach (string turn in Plans[seen])
            {
                run.Act(turn);
            }
        }

        run.Try();
    }

    private static int Opposite(int face) => 5 - face;

    /// <summary>A search by breadth, backwards from the goal.</summary>
    private static Dictionary<Pose, string[]> ShortestPlans()
    {
        Dictionary<Pose, string[]> plans = new() { [Goal] = [] };
        Queue<Pose> open = new([Goal]);
        while (open.TryDequeue(out Pose after))
        {
            foreach ((string name, Func<Pose, Pose> apply) in Turns)
            {
                // Three quarter turns undo one.
                Pose before = apply(apply(apply(after)));
                if (plans.TryAdd(before, [name, .. plans[after]]))
                {
                    open.Enqueue(before);
                }
            }
        }

        return plans;
    }

    /// <summary>The faces, numbered from 0 to 5, that point each way.</summary>
    private readonly record struct Pose(int Top, int Front, int Right);
}
