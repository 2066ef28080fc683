namespace Knack.Guided;

/// <summary>Decides what one rollout is for, once its first reading is in.</summary>
internal sealed class Explorer(SensingPlan plan, RolloutInProgress rollout, Random random)
{
    /// <summary>
    /// How often to run an experiment instead of the best route: a worthwhile one, any other, and any other while the best route
    /// is sound and only lacks proof.
    /// </summary>
    private const double Eager = 0.75, Idle = 0.15, Busy = 0.02;

    /// <summary>How often to confirm a doubtful route that has never worked, and how often to do so without sensing.</summary>
    private const double Trusting = 0.7, Blindly = 0.25;

    /// <summary>How often to leave a solved state for an unsolved one.</summary>
    private const double Bored = 0.8;

    /// <summary>
    /// How often to search afresh where the best route is unreliable, and then to do so without one of its steps.
    /// </summary>
    private const double Restless = 0.35, Abstinent = 0.6;

    /// <summary>A route that has worked in an unsolved state is tried again if that promises this gain.</summary>
    private const double Promising = 0.05;

    private readonly Experience experience = plan.Experience;

    private Move Sense => Move.Sense(experience.Sensing.Name);

    public IEnumerable<Move> Moves()
    {
        for (int times = experience.Sensing.IsNone ? 0 : experience.Repeatability.IsInDoubt ? 2 : 1; times > 0; times--)
        {
            yield return Sense;
        }

        if ((experience.Sensing.IsNone ? 0 : experience.ReadingOf(rollout.Reading)) is { } reading)
        {
            foreach (Move move in From(plan.States[reading]))
            {
                yield return move;
            }
        }
    }

    private IEnumerable<Move> From(StatePlan state) => new Fallback(plan, state, rollout, random).AtTheStart() ?? (
        !state.IsSolved ? Solve(state)
        : state.Best.Successes == 0 && (state.IsSound || Chance(Trusting)) ? Confirm(state)
        : Improve(state));

    private IEnumerable<Move> AfterDetour()
    {
        Fallback? fallback = experience.ReadingOf(rollout.Reading) is { } reading
            ? new(plan, plan.States[reading], rollout, random)
            : null;
        foreach (Move move in fallback?.AfterADetour() ?? Seek(null))
        {
            yield return move;
        }
    }

    private IEnumerable<Move> Solve(StatePlan state) =>
        state.Challenger() is ({ Successes: > 0 } challenger, > Promising) ? Run(challenger.Behaviours)
        : state.Best is { Successes: > 0, Failures: < 1 } ? Run(state.Best.Behaviours)
        : Seek(state);

    /// <summary>
    /// A route with doubtful steps is mostly followed with sensing on the way, which shows which of them is wrong.
    /// </summary>
    private IEnumerable<Move> Confirm(StatePlan state) =>
        state.IsSound || state.Best.IsHunch || state.Best.Route.HasWorked || Chance(Blindly)
            ? Run(state.Best.Behaviours)
            : Seek(state);

    private IEnumerable<Move> Improve(StatePlan state)
    {
        int[] best = state.Best.Behaviours;
        if (!state.IsSound && !experience.Sensing.IsNone && Chance(Restless))
        {
            return Seek(state, without: best.Length > 0 && Chance(Abstinent) ? best[random.Next(best.Length)] : null);
        }

        StatePlan[] open =
            [.. plan.States.Where(other => other != state && !other.IsSettled && (other.IsStart || other.Share > 0.03))];
        if (open.Length > 0 && experience.Task.Boredom && Chance(open.All(plan.IsFrustrating) ? Bored / 2 : Bored)
            && Detour.Find(plan, state, open) is { } detour)
        {
            return detour.Select(behaviour => Move.Detour(experience.Behaviours[behaviour])).Append(Sense).Concat(AfterDetour());
        }

        // Polishing mostly waits until every start state has a route.
        if (state.IsSound && open.Any(other => other.IsStart && !plan.IsFrustrating(other)) && !Chance(Idle))
        {
            return Run(best);
        }

        ((Candidate challenger, double gain), Probe probe) = (state.Challenger(), plan.ProbeFor(state));
        bool experiment = Math.Max(gain, probe.Gain) > 0
            && Chance(plan.IsWorthImproving(state) ? Eager : !state.IsSound || StoppingRule.IsProven(plan) ? Idle : Busy);
        return !experiment ? Run(best)
            : gain > probe.Gain ? Trial.Moves(experience, state, challenger.Behaviours, random)
            : Try(probe);
    }

    private bool Chance(double chance) => random.NextDouble() < chance;

    private IEnumerable<Move> Run(int[] behaviours) => experience.Behaviours.Moves(behaviours);

    private IEnumerable<Move> Seek(StatePlan? start, int? without = null)
    {
        // The rarer it is to start in a state that needs work, the more there is to lose by ending a rollout in one.
        double open = plan.States.Where(state => !state.IsSettled || !state.IsSound).Sum(state => state.Share);
        bool mustMove = start is not null && experience.Routes.Root(start.Reading).Outcomes.Trials > 2;

        // Short walks are less likely to include a step that does unfelt harm.
        int most = start is null ? experience.LongestRoute
            : start.IsSolved ? start.Best.Behaviours.Length + 10
            : plan.IsFrustrating(start) && Chance(0.3) ? random.Next(2, 7)
            : experience.LongestRoute;
        Walk walk = new(experience, rollout, random.NextInt64(), patience: 0.98 - 0.08 * open, without);
        return walk.Moves(mustMove, Math.Min(most, experience.LongestRoute));
    }

    /// <summary>Tries the probe's behaviours until one is felt to do something, and seeks a success from there.</summary>
    private IEnumerable<Move> Try(Probe probe)
    {
        foreach (Move move in Run(probe.Prefix))
        {
            yield return move;
        }

        foreach (int behaviour in probe.Behaviours)
        {
            yield return Move.Prepare(experience.Behaviours[behaviour]);
            if (!experience.CanSense(rollout))
            {
                yield break;
            }

            yield return Sense;
            if (experience.ReadingOf(rollout.Reading) != probe.Reading)
            {
                break;
            }
        }

        foreach (Move move in Seek(null))
        {
            yield return move;
        }
    }
}
