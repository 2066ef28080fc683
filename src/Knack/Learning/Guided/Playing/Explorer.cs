namespace Knack.Guided;

/// <summary>Decides what one rollout is for, once its first reading is in.</summary>
internal sealed class Explorer(SensingPlan plan, RolloutInProgress rollout, Random random)
{
    /// <summary>
    /// How often to run an experiment instead of the best route: a worthwhile one, any other, and any other while the best route
    /// is sound and only lacks proof.
    /// </summary>
    private const double Eager = 0.75, Idle = 0.15, Busy = 0.02;

    /// <summary>How often to follow one of the <see cref="Hunches"/>, once a state has used up so many actions in vain.</summary>
    private const double Intuitive = 0.5, Puzzling = 25;

    /// <summary>How often to try a route again that worked before a change.</summary>
    private const double Nostalgic = 0.25;

    /// <summary>How often a trial senses after each step where the best route is unreliable.</summary>
    private const double Watchful = 0.3;

    /// <summary>How often to leave a solved state for an unsolved one.</summary>
    private const double Bored = 0.8;

    /// <summary>
    /// How often to search afresh where the best route is unreliable, and then to do so without one of its steps.
    /// </summary>
    private const double Restless = 0.35, Abstinent = 0.6;

    /// <summary>
    /// How often to try something at random once the model's proposals have had their chance, and how often that is a
    /// <see cref="Ramble"/> and not a <see cref="Mutation"/>.
    /// </summary>
    private const double Wild = 0.6, Rambling = 0.4;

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

    private IEnumerable<Move> From(StatePlan state) =>
        Recheck(state) ?? (state.IsSound ? null : FallBack(state))
        ?? (!state.IsSolved ? Solve(state)
            : state.Best.Successes == 0 && (state.IsSound || Chance(0.7)) ? Confirm(state)
            : Improve(state));

    /// <summary>What has broken may have been repaired, so a lost route is tried again a few times, unless a good one is as short.</summary>
    private IEnumerable<Move>? Recheck(StatePlan state) =>
        experience.Routes.Tried(state.Reading).Where(route => route.IsLost && route != state.Best.Route
            && experience.Allows(route.Behaviours, state.Reading)).MinBy(route => route.Behaviours.Length) is { } lost
        && (!state.IsSound || lost.Behaviours.Length < state.Best.Behaviours.Length)
        && Chance(lost.Outcomes.Successes > 0 ? Eager : Nostalgic)
            ? Run(lost.Behaviours)
            : null;

    /// <summary>The longer the model's proposals fail, the more is tried without it. Null to follow the model once more.</summary>
    private IEnumerable<Move>? FallBack(StatePlan state)
    {
        // The diagnosis is to say that every behaviour was tried.
        if (!state.IsSolved && StoppingRule.IsExhausted(plan, 0.7) && state.Untried.Any())
        {
            return Run([state.Untried.First()]);
        }

        // Without sensing, a route that works now and then says little, and only a behaviour's own trial can do better.
        if (experience.Sensing.IsNone && state.Best.Successes > 0 && state.Untried.Any() && Chance(Intuitive))
        {
            return Run([random.GetItems([.. state.Untried], 1)[0]]);
        }

        if (experience.Patience.SpentIn(state.Reading) > Puzzling && Chance(Intuitive)
            && Hunches.For(experience, state.Reading, random) is { } hunch)
        {
            return Run(hunch);
        }

        return !IsFrustrated(state) || experience.Behaviours.Count == 0 || !Chance(state.IsSolved ? Wild / 4 : Wild) ? null
            : CanRamble(state) && Chance(Rambling) ? Ramble.Moves(plan, rollout, random)
            : Test(new Mutation(plan, state, random).Draw(), state);
    }

    private bool CanRamble(StatePlan state) => !state.IsSolved && plan.Outlook.Edges.Length > 0 && experience.CanSense(rollout);

    /// <summary>What follows a detour. It is no trial of a route, so it has to sense on the way to be of use.</summary>
    private IEnumerable<Move> Arrive()
    {
        bool rambles = experience.ReadingOf(rollout.Reading) is { } reading && plan.States[reading] is var state
            && IsFrustrated(state) && CanRamble(state) && Chance(Wild);
        foreach (Move move in rambles ? Ramble.Moves(plan, rollout, random) : Seek(null))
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
        state.IsSound || state.Best.IsHunch || state.Best.Route.HasWorked || Chance(0.25) ? Run(state.Best.Behaviours) : Seek(state);

    private IEnumerable<Move> Improve(StatePlan state)
    {
        int[] best = state.Best.Behaviours;
        if (!state.IsSound && !experience.Sensing.IsNone && Chance(Restless))
        {
            return Seek(state, without: best.Length > 0 && Chance(Abstinent) ? best[random.Next(best.Length)] : null);
        }

        StatePlan[] open = [.. plan.States.Where(other => other != state && !other.IsSettled && (other.IsStart || other.Share > 0.03))];
        if (open.Length > 0 && experience.Task.Boredom && Chance(open.All(IsFrustrated) ? Bored / 2 : Bored)
            && Detour.Find(plan, state, open) is { } detour)
        {
            return detour.Select(behaviour => Move.Detour(experience.Behaviours[behaviour])).Append(Sense).Concat(Arrive());
        }

        // Polishing mostly waits until every start state has a route.
        if (state.IsSound && open.Any(other => other.IsStart && !IsFrustrated(other)) && !Chance(Idle))
        {
            return Run(best);
        }

        ((Candidate challenger, double gain), Probe probe) = (state.Challenger(), plan.ProbeFor(state));
        bool experiment = Math.Max(gain, probe.Gain) > 0
            && Chance(plan.IsWorthImproving(state) ? Eager : !state.IsSound || StoppingRule.IsProven(plan) ? Idle : Busy);
        return !experiment ? Run(best) : gain > probe.Gain ? Test(challenger.Behaviours, state) : Try(probe);
    }

    /// <summary>Whether its fruitless effort would have paid for two tries of each behaviour, there and further on.</summary>
    private bool IsFrustrated(StatePlan state) => experience.Patience.SpentIn(state.Reading)
        > 30 + 4 * experience.Behaviours.Count * (1 + plan.Waypoints.Count(other => other != state && !other.IsSolved));

    private bool Chance(double chance) => random.NextDouble() < chance;

    private IEnumerable<Move> Run(int[] behaviours) =>
        behaviours.Select(behaviour => Move.Prepare(experience.Behaviours[behaviour]));

    /// <summary>Sensing after each step shows the model what it has got wrong about an unreliable route.</summary>
    private IEnumerable<Move> Test(int[] behaviours, StatePlan state) =>
        state is { IsSolved: true, IsSound: false } && !experience.Sensing.IsNone && Chance(Watchful)
            ? Run(behaviours).SelectMany(move => new[] { move, Sense })
            : Run(behaviours);

    private IEnumerable<Move> Seek(StatePlan? start, int? without = null)
    {
        // The rarer it is to start in a state that needs work, the more there is to lose by ending a rollout in one.
        double open = plan.States.Where(state => !state.IsSettled || !state.IsSound).Sum(state => state.Share);
        bool mustMove = start is not null && experience.Routes.Root(start.Reading).Outcomes.Trials > 2;

        // Short walks are less likely to include a step that does unfelt harm.
        int most = start is null ? experience.LongestRoute
            : start.IsSolved ? start.Best.Behaviours.Length + 10
            : IsFrustrated(start) && Chance(0.3) ? random.Next(2, 7)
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
