namespace Knack.Guided;

/// <summary>The task's behaviours by index, with what each has cost so far.</summary>
internal sealed class BehaviourTable(LearningTask task)
{
    /// <summary>
    /// The share of its success rate that a route pays for any step, for one of typical duration, and for the slowest.
    /// </summary>
    private const double StepCost = 0.008, TypicalTimeCost = 0.02, HighestTimeCost = 0.07;

    /// <summary>Seconds. Differences below this are the computer's jitter, not the robot's.</summary>
    private const double Jitter = 0.01;

    private readonly Dictionary<string, int> indices = task.Behaviours.Index()
        .ToDictionary(each => each.Item.Name, each => each.Index);
    private readonly (int Uses, int Completed, double Seconds, double Actions)[] costs =
        new (int, int, double, double)[task.Behaviours.Count];
    private double[]? discounts;

    public int Count => costs.Length;

    /// <summary>For each behaviour, what it leaves of a route's worth. This makes the quicker of two equal routes win.</summary>
    public double[] Discounts => discounts ??= WorkOutDiscounts();

    public string this[int behaviour] => task.Behaviours[behaviour].Name;

    public TraceEvent EventOf(string name) => indices.TryGetValue(name, out int index) ? new(index) : TraceEvent.Unknown;

    public string[] Names(int[] behaviours) => [.. behaviours.Select(behaviour => this[behaviour])];

    public IEnumerable<Move> Moves(int[] behaviours) => behaviours.Select(behaviour => Move.Prepare(this[behaviour]));

    public int Uses(int behaviour) => costs[behaviour].Uses;

    /// <summary>The mean robot actions of one use. A skill takes several.</summary>
    public double Actions(int behaviour) => costs[behaviour] is { Completed: > 0 } cost ? cost.Actions / cost.Completed : 1;

    /// <summary>Returns whether a behaviour was used for the first time.</summary>
    public bool Learn(IReadOnlyList<Step> steps)
    {
        bool novel = false;
        for (int i = 0; i < steps.Count; i++)
        {
            if (steps[i].Kind == StepKind.Behave && indices.TryGetValue(steps[i].Name, out int behaviour))
            {
                ref var cost = ref costs[behaviour];
                novel |= cost.Uses++ == 0;
                if (steps[i].Result == StepResult.Done)
                {
                    cost = (cost.Uses, cost.Completed + 1, cost.Seconds + steps[i].Duration.TotalSeconds,
                        cost.Actions + steps[i].Actions);
                }
            }
        }

        discounts = null;
        return novel;
    }

    private double[] WorkOutDiscounts()
    {
        double typical = costs.Where(cost => cost.Completed > 0).Select(cost => cost.Seconds / cost.Completed)
            .DefaultIfEmpty().Average();
        return [.. costs.Select(cost =>
        {
            double seconds = cost.Completed > 0 ? cost.Seconds / cost.Completed : typical;
            return 1 - StepCost - Math.Min(HighestTimeCost, TypicalTimeCost * (seconds + Jitter) / (typical + Jitter));
        })];
    }
}
