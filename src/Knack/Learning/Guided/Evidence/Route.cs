namespace Knack.Guided;

/// <summary>A first reading and the behaviours that followed it, with how that has really fared. Routes form a tree.</summary>
internal sealed class Route(Route? parent, int behaviour)
{
    private Dictionary<int, Route>? children;

    /// <summary>How often the last behaviour ran to its end, among all rollouts that began like this.</summary>
    public Tally Completions;

    /// <summary>The verdicts on rollouts that ran just this, as a policy would.</summary>
    public Tally Outcomes;

    /// <summary>The rollouts that ran it because of what they felt on the way. They are no fair trials of the route.</summary>
    public Tally SteeredOutcomes;

    public Route? Parent => parent;

    public int Behaviour => behaviour;

    /// <summary>Whether a rollout that ran just this has ended here, steered or not.</summary>
    public bool Tried { get; set; }

    /// <summary>
    /// The last reading of a success that sensed on its way along this route, or null. If the readings steered it, then it is
    /// a lucky case, which makes the route worth trying but does not count among its outcomes.
    /// </summary>
    public int? SucceededAt { get; set; }

    /// <summary>Failures, with this route's share of the rollouts that were cut short on the way.</summary>
    public double Failures => Outcomes.Trials - Outcomes.Successes + CutsOnTheWay(Outcomes.Trials + 1);

    /// <summary>The caller must not change them.</summary>
    public int[] Behaviours => field ??= parent is null ? [] : [.. parent.Behaviours, behaviour];

    /// <summary>Whether a rollout that ran it has ever succeeded, steered or not.</summary>
    public bool HasWorked => Outcomes.Successes + SteeredOutcomes.Successes > 0;

    /// <summary>Whether these steps occur among the behaviours in this order, with or without others between them.</summary>
    public static bool Includes(int[] behaviours, int[] steps)
    {
        int matched = 0;
        foreach (int behaviour in behaviours)
        {
            matched += matched < steps.Length && steps[matched] == behaviour ? 1 : 0;
        }

        return matched == steps.Length;
    }

    /// <summary>Whether it worked well before a change.</summary>
    public bool WasGood { get; set; }

    /// <summary>Whether it did, and has since neither come back nor failed for good.</summary>
    public bool IsLost => WasGood && Outcomes.Successes < 3 && Failures < 9;

    /// <summary>Itself, and the shorter routes that it begins with.</summary>
    public IEnumerable<Route> Prefixes => parent is null ? [this] : parent.Prefixes.Append(this);

    /// <summary>The route that goes on with this behaviour, if any rollout did.</summary>
    public Route? Child(int next) => children?.GetValueOrDefault(next);

    public Route Extend(int next) => Child(next) ?? ((children ??= [])[next] = new(this, next));

    /// <summary>Whether it runs one of these behaviours.</summary>
    public bool Runs(int[] behaviours) => parent is not null && (behaviours.Contains(behaviour) || parent.Runs(behaviours));

    private double CutsOnTheWay(double arrivals)
    {
        double cuts = (Completions.Trials - Completions.Successes) * Math.Min(1, arrivals / (Completions.Successes + 1));
        return cuts + (parent?.CutsOnTheWay(arrivals + cuts) ?? 0);
    }
}
