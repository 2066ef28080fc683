namespace Knack.Guided;

/// <summary>
/// Seeks a success from wherever the rollout stands. It takes the step that promises most for the actions it costs, senses when
/// the reading is in doubt, and plans again with what the rollout has shown so far. Behaviours that are unlikely to do anything
/// are thus tried several at a time, and unfelt effects add up until the basic behaviour is worth a try.
/// </summary>
internal sealed class Walk(Experience experience, RolloutInProgress rollout, long seed, double patience, int? without)
{
    /// <summary>The doubt about the reading at which to sense: on the way, and before the basic behaviour.</summary>
    private static readonly double Doubt = Knob.Of("doubt", 0.11);

    private const int MostSteps = 30, MostReadingsInARow = 3, Lookahead = 12;

    /// <summary>The walk ends when its hope has fallen to this share of the first step's, because a reset then offers more.</summary>
    private static readonly double Despair = Knob.Of("despair", 0.15);

    private readonly WorldModel model = experience.Model;
    private readonly double[] goal = [.. experience.Model.Goal.Chances.Select(chance => Math.Max(0, chance - GoalBelief.Levels[0]))];
    private readonly double[] discounts = [.. experience.Behaviours.Discounts.Select((discount, behaviour) =>
        behaviour == without ? 0 : discount * Math.Pow(patience, Math.Sqrt(experience.Behaviours.Actions(behaviour))))];

    private bool CanSense => !experience.Sensing.IsNone && (!rollout.Holding || experience.Sensing.SuitsGrasp);

    public IEnumerable<Move> Moves()
    {
        Outlook? outlook = null;
        double? firstHope = null;
        int steps = rollout.Steps.Count(step => step is { Kind: StepKind.Behave, Purpose: StepPurpose.Preparation });
        int inARow = rollout.Reading is null ? 0 : 1, most = experience.Task.Creativity ? MostSteps : 1;
        while (true)
        {
            // With the object in the hand and no way to feel it, half of the walks find out whether that is enough.
            if (rollout.Holding && !CanSense && !experience.Sensing.IsNone && seed % 2 == 0)
            {
                yield break;
            }

            TraceEvent[] events = experience.Events(rollout.Steps);
            Forecast past = Retrace(events);
            int reading = model.States.LikeliestReading(past.Belief);
            double doubt = CanSense && inARow < MostReadingsInARow ? 1 - model.States.ChanceOf(reading, past.Belief) : 0;
            int? next = null;
            if (doubt <= Doubt && steps < most)
            {
                outlook ??= new(InTheLightOf(events), goal, discounts, seed);
                Forecast now = past with { Belief = CanSense ? Assuming(reading, past.Belief) : past.Belief };
                double hope = Vectors.Dot(now.Belief, outlook.Hoped);
                firstHope ??= hope;
                bool lost = Vectors.Total(now.Belief.AsSpan(0, model.States.Live)) < Knob.Of("alive", 0.4) && hope < firstHope / 2;
                next = lost || hope < Despair * Math.Min(firstHope.Value, 0.05) ? null : NextStep(outlook, now, most - steps, steps < Knob.Of("persist", 14));
            }

            if (next is { } behaviour && IsAllowedNow(behaviour))
            {
                yield return Move.Prepare(experience.Behaviours[behaviour]);
                (steps, inARow) = (steps + 1, 0);
            }
            else if (doubt > (inARow == 0 && Vectors.Dot(past.Belief, goal) < Knob.Of("blindend", 0.1) ? 0 : Doubt))
            {
                yield return Move.Sense(experience.Sensing.Name);
                (outlook, inARow) = (null, inARow + 1);
            }
            else
            {
                yield break;
            }
        }
    }

    /// <summary>The first step of the most promising sequence, unless trying the basic behaviour now is worth more than any.</summary>
    private int? NextStep(Outlook outlook, Forecast now, int depth, bool persist)
    {
        double stopping = RouteSearch.Worth(outlook, now);
        Forecast? better = RouteSearch.From(outlook, now, width: 1, Math.Min(depth, Lookahead), stopping)
            .FirstOrDefault(forecast => RouteSearch.Worth(outlook, forecast) > stopping);
        if (better is null && persist && stopping < Knob.Of("futile", 0.03))
        {
            int[] shortlist = outlook.Shortlist(Vectors.ArgMax(now.Belief.AsSpan(0, model.States.Live)));
            int state = Vectors.ArgMax(now.Belief.AsSpan(0, model.States.Live));
            return shortlist.Length == 0 ? null : shortlist.FirstOrDefault(
                behaviour => now.Freshness(model, behaviour, state) > 0.5,
                shortlist[(ulong)SeededRandom.Derive(seed, depth) % (ulong)shortlist.Length]);
        }

        return better?.Behaviours[now.Behaviours.Length];
    }

    /// <summary>A prohibition goes by what was read, even if the model believes that it was misread.</summary>
    private bool IsAllowedNow(int behaviour) => experience.ReadingOf(rollout.Reading) is not { } read || experience.Allows(behaviour, read);

    private Forecast Retrace(TraceEvent[] events) => events.Aggregate(new Forecast(model.Regularities.Start), (before, happened) =>
    {
        Forecast after = happened.IsReading
            ? before with { Belief = model.Feel(before.Belief, happened.Reading) }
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
