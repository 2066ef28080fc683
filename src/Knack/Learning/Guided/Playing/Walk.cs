namespace Knack.Guided;

/// <summary>
/// Seeks a success from wherever the rollout stands. It takes the step that promises most for the actions it costs, senses when
/// the reading is in doubt, and plans again with what the rollout has shown so far. Behaviours that are unlikely to do anything
/// are thus tried several at a time, and unfelt effects add up until the basic behaviour is worth a try.
/// </summary>
/// <param name="experience">What is known.</param>
/// <param name="rollout">The rollout so far.</param>
/// <param name="seed">Breaks ties.</param>
/// <param name="patience">The share of a success's worth that is left after one more robot action.</param>
/// <param name="without">A behaviour to do without, or null.</param>
internal sealed class Walk(Experience experience, RolloutInProgress rollout, long seed, double patience, int? without)
{
    /// <summary>The chance that the reading has changed, above which to sense.</summary>
    private const double Doubt = 0.11;

    /// <summary>
    /// Chances of success below which to sense before ending, and below which ending early is a waste of the reset.
    /// </summary>
    private const double Unlikely = 0.1, Futile = 0.03;

    /// <summary>The walk gives up when its hope falls to this share of what an ordinary unsolved state offers.</summary>
    private const double Despair = 0.15, OrdinaryHope = 0.05;

    private const int PersistentSteps = 14, MostReadingsInARow = 3, Lookahead = 12;

    private readonly WorldModel model = experience.Model;
    private readonly double[] goal =
        [.. experience.Model.Goal.Chances.Select(chance => Math.Max(0, chance - GoalBelief.Levels[0]))];
    private readonly double[] discounts = [.. experience.Behaviours.Discounts.Select((discount, behaviour) =>
        behaviour == without ? 0 : discount * Math.Pow(patience, Math.Sqrt(experience.Behaviours.Actions(behaviour))))];

    private double? firstHope;

    private bool CanSense => experience.CanSense(rollout);

    /// <summary>With the object in the hand and no way to feel it, half of the walks find out whether that is enough.</summary>
    private bool EndsOnGrasp => seed % 2 == 0 && !CanSense && !experience.Sensing.IsNone;

    /// <param name="mustMove">Whether trying the basic behaviour at once would teach nothing new.</param>
    /// <param name="most">The most behaviours in the rollout's preparation.</param>
    public IEnumerable<Move> Moves(bool mustMove, int most)
    {
        Outlook? outlook = null;
        int steps = rollout.Steps.Count(step => step is { Kind: StepKind.Behave, Purpose: StepPurpose.Preparation });
        int readings = rollout.Reading is null ? 0 : 1;
        while (!EndsOnGrasp)
        {
            TraceEvent[] events = experience.Events(rollout.Steps);
            Forecast past = Retrace(events);
            int likeliest = model.States.LikeliestReading(past.Belief);
            double doubt = CanSense && readings < MostReadingsInARow ? 1 - model.States.ChanceOf(likeliest, past.Belief) : 0;
            int? next = null;
            if (doubt <= Doubt && steps < most)
            {
                outlook ??= new(InTheLightOf(events), goal, discounts, seed);
                Forecast now = past with { Belief = CanSense ? Assuming(likeliest, past.Belief) : past.Belief };
                next = IsHopeless(outlook, now) && !(mustMove && steps == 0)
                    ? null
                    : NextStep(outlook, now, steps, most, mustMove && steps == 0);
            }

            if (next is { } behaviour && IsAllowedNow(behaviour))
            {
                yield return Move.Prepare(experience.Behaviours[behaviour]);
                (steps, readings) = (steps + 1, 0);
            }
            else if (doubt > (readings == 0 && Vectors.Dot(past.Belief, goal) < Unlikely ? 0 : Doubt))
            {
                yield return Move.Sense(experience.Sensing.Name);
                (outlook, readings) = (null, readings + 1);
            }
            else
            {
                yield break;
            }
        }
    }

    /// <summary>Whether a reset offers more: the walk seems to have run into a dead end, or has tried all that is near.</summary>
    private bool IsHopeless(Outlook outlook, Forecast now)
    {
        double hope = Vectors.Dot(now.Belief, outlook.Hoped), first = firstHope ??= hope;
        double alive = Vectors.Total(now.Belief.AsSpan(0, model.States.Live));
        return (alive < 0.4 && hope < first / 2) || hope < Despair * Math.Min(first, OrdinaryHope);
    }

    /// <summary>
    /// The first step of the most promising sequence, unless trying the basic behaviour now is worth more than any.
    /// </summary>
    private int? NextStep(Outlook outlook, Forecast now, int steps, int most, bool mustMove)
    {
        double stopping = RouteSearch.Worth(outlook, now);
        Forecast? better = RouteSearch.From(outlook, now, width: 1, Math.Min(most - steps, Lookahead), stopping)
            .FirstOrDefault(forecast => RouteSearch.Worth(outlook, forecast) > stopping);
        if (better is not null || !(mustMove || (stopping < Futile && steps < PersistentSteps)))
        {
            return better?.Behaviours[now.Behaviours.Length];
        }

        int state = Vectors.ArgMax(now.Belief.AsSpan(0, model.States.Live));
        int[] shortlist = outlook.Shortlist(state);
        if (shortlist.Length == 0)
        {
            return null;
        }

        int any = shortlist[(ulong)SeededRandom.Derive(seed, steps) % (ulong)shortlist.Length];
        return shortlist.FirstOrDefault(behaviour => now.Freshness(model, behaviour, state) > 0.5, any);
    }

    /// <summary>A prohibition goes by what was read, even if the model believes that it was misread.</summary>
    private bool IsAllowedNow(int behaviour) =>
        experience.ReadingOf(rollout.Reading) is not { } read || experience.Allows(behaviour, read);

    private Forecast Retrace(TraceEvent[] events) =>
        events.Aggregate(new Forecast(model.Start.Chances), (before, happened) =>
    {
        Forecast after = happened.IsReading
            ? before with { Belief = model.Feel(before.Belief, happened) }
            : before.Then(model, happened.Behaviour);
        after.Belief[model.States.Cut] = 0;
        Vectors.Normalise(after.Belief);
        return after;
    });

    private WorldModel InTheLightOf(TraceEvent[] events)
    {
        int seen = Array.FindLastIndex(events, each => each.IsReading) + 1;
        WorldModel fork = model.Fork();
        new Explanation(model, events.AsSpan(0, seen), Ending.Open).ApplyToBehaviours(fork, 1);
        return fork;
    }

    /// <summary>Small chances of being elsewhere are for sensing to settle, not for the plan to gamble on.</summary>
    private double[] Assuming(int reading, double[] belief) => Vectors.Normalise(
        [.. belief.Select((chance, state) => model.States.ReadingOf(state) == reading ? chance : 0)]);
}
