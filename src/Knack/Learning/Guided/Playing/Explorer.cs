namespace Knack.Guided;

/// <summary>Decides what one rollout is for, once its first reading is in.</summary>
internal sealed class Explorer(SensingPlan plan, RolloutInProgress rollout, Random random)
{
    /// <summary>The gain in success rate for which an experiment is worth a rollout.</summary>
    public static readonly double Worthwhile = Knob.Of("worthwhile", 0.003);

    /// <summary>How often to run an experiment that is worthwhile, and one that is not, instead of the best route.</summary>
    private const double Eager = 0.75, Idle = 0.15;

    /// <summary>How often to leave a solved state for an unsolved one, and to try something that the model did not propose.</summary>
    private const double Bored = 0.8, Wild = 0.3;

    private Experience Experience => plan.Experience;

    public IEnumerable<Move> Moves()
    {
        if (!Experience.Sensing.IsNone)
        {
            yield return Sense;
        }

        if (Experience.Repeatability.IsInDoubt)
        {
            yield return Sense;
        }

        if ((Experience.Sensing.IsNone ? 0 : Experience.ReadingOf(rollout.Reading)) is { } reading)
        {
            foreach (Move move in From(plan.States[reading]))
            {
                yield return move;
            }
        }
    }

    private Move Sense => Move.Sense(Experience.Sensing.Name);

    private IEnumerable<Move> From(StatePlan state)
    {
        (Candidate challenger, double gain) = state.Challenger();
        bool wanting = !state.IsSound;
        if (wanting && Experience.FruitlessEffort > 30 + Knob.Of("wild", 4) * Experience.Behaviours.Count * Math.Max(1, plan.States.Count(other => !other.IsSolved)) && Chance(Wild))
        {
            return Run(Mutation.Of(Experience, plan.Outlook.Model, state, random));
        }

        if (!state.IsSolved)
        {
            return challenger.Successes > 0 && gain > 0.05 ? Run(challenger.Behaviours)
                : state.Best is { Successes: > 0, Failures: < 1 } ? Run(state.Best.Behaviours)
                : Seek();
        }

        if (state.Best.Successes == 0)
        {
            return state.IsSound || state.Best.IsHunch || Chance(0.25) ? Run(state.Best.Behaviours) : Seek();
        }

        if (wanting && !Experience.Sensing.IsNone && Chance(Knob.Of("reseek", 0.35)))
        {
            return Seek(without: state.Best.Behaviours is [_, ..] route && Chance(0.6) ? route[random.Next(route.Length)] : null);
        }

        StatePlan[] unsolved = [.. plan.States.Where(other => !other.IsSettled && (other.IsStart || other.Share > 0.03))];
        if (unsolved.Length > 0 && Experience.Task.Boredom && Chance(Bored) && WayTo(unsolved, state) is { } detour)
        {
            return detour.Select(behaviour => Move.Detour(Experience.Behaviours[behaviour])).Append(Sense).Concat(Seek());
        }

        if (unsolved.Any(other => other.IsStart) && !wanting && Chance(Knob.Of("focus", 0.9)))
        {
            return Run(state.Best.Behaviours);
        }

        Probe probe = plan.ProbeFor(state);
        double most = Math.Max(gain, probe.Gain);
        return most <= 0 || !Chance(most > Worthwhile ? Eager : wanting ? Wild : Idle) ? Run(state.Best.Behaviours)
            : gain > probe.Gain ? Run(challenger.Behaviours)
            : Try(probe);
    }

    private bool Chance(double chance) => random.NextDouble() < chance;

    private IEnumerable<Move> Run(int[] behaviours) => behaviours.Select(behaviour => Move.Prepare(Experience.Behaviours[behaviour]));

    private IEnumerable<Move> Seek(int? without = null)
    {
        // The rarer it is to start in an unsolved state, the more there is to lose by ending a rollout in one.
        double open = plan.States.Where(state => !state.IsSettled || !state.IsSound).Sum(state => state.Share);
        return new Walk(Experience, rollout, random.NextInt64(), 1 - Knob.Of("haste0", 0.02) - Knob.Of("haste", 0.08) * open, without).Moves();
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
            if (Experience.ReadingOf(rollout.Reading) is { } read && !Experience.Allows(behaviour, read))
            {
                continue;
            }

            yield return Move.Prepare(Experience.Behaviours[behaviour]);
            if (Experience.Sensing.IsNone || (rollout.Holding && !Experience.Sensing.SuitsGrasp))
            {
                yield break;
            }

            yield return Sense;
            if (rollout.Reading?.State != Experience.Sensing.States[probe.Reading])
            {
                break;
            }
        }

        foreach (Move move in Seek())
        {
            yield return move;
        }
    }

    /// <summary>A short way to one of these states that will probably work and leave the hand free to sense, or null.</summary>
    private int[]? WayTo(StatePlan[] targets, StatePlan from)
    {
        WorldModel model = plan.Outlook.Model;
        double[] goal = new double[model.States.Count];
        Array.ForEach(targets, target => goal[target.Reading] = 1);

        // A rare state is worth a longer way, because a reset will not lead there soon.
        double discount = 1 - 0.3 * Math.Min(1, 2 * targets.Sum(target => target.Share));
        Outlook outlook = new(model, goal, [.. Experience.Task.Behaviours.Select((behaviour, index) =>
            behaviour.Grasps && !Experience.Sensing.SuitsGrasp ? 0 : Math.Pow(discount, Experience.Behaviours.Actions(index)))]);
        double least = Knob.Of("detour", 0.3);
        return RouteSearch.From(outlook, from.Start, width: 1, depth: 6, least)
            .FirstOrDefault(way => way.Before is not null && RouteSearch.Worth(outlook, way) > least)?.Behaviours;
    }
}
