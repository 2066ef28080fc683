namespace Knack.Guided;

/// <summary>Decides whether play can end.</summary>
internal static class StoppingRule
{
    /// <summary>
    /// The interval must lie above the target. Between these numbers of trials it may come to reach below it, until it is enough
    /// that the mean does not. Otherwise a skill just above its target would play for ever.
    /// </summary>
    private const double Strict = 50, Plenty = 200;

    /// <summary>
    /// How much wider the margin is while a route is unreliable. Play then goes on for long, which gives luck many chances.
    /// </summary>
    private const double Wariness = 1.4;

    /// <summary>Rollouts to wait for a state that may be a rare start state. They show one in 20 with chance 87%.</summary>
    private const int Watchful = 40;

    /// <summary>The successes that a state needs if the model does not vouch for its route.</summary>
    private const int Convincing = 4;

    /// <summary>The log odds of a breakdown that suspend the verdict.</summary>
    private const double Worrying = 5;

    /// <summary>The fruitless effort after which to give up: a base, and so much a behaviour in each unsolved state.</summary>
    private const double BasePatience = 120, PatiencePerPair = 20;

    public static SkillStatus Of(SensingChoice choice)
    {
        SensingPlan best = choice.Best;
        if (IsProven(best))
        {
            return choice.Neglected is null && IsPolished(best) ? SkillStatus.WellTrained : SkillStatus.Learning;
        }

        return choice.Plans.All(choice.IsExhausted) && IsRefuted(best) && HasTriedAll(best) && !HasLead(best)
            ? SkillStatus.Stuck
            : SkillStatus.Learning;
    }

    /// <summary>Whether the evidence supports the target across the start states, and leaves none of them unsolved.</summary>
    public static bool IsProven(SensingPlan plan)
    {
        ((double mean, double low, _), double target) = (plan.Evidence.Estimate, plan.Target);
        double margin = Math.Clamp((Plenty - Trials(plan)) / (Plenty - Strict), 0, 1)
            * (plan.States.Any(state => state is { IsStart: true, IsSound: false }) ? Wariness : 1);
        return mean - margin * (mean - low) >= target
            && plan.States.All(state => state.IsStart
                ? Suffices(state, target) && HasWorked(state) && state.Best.Route.Outcomes.Slump < Worrying
                : plan.Experience.Rollouts >= Watchful);

        // One reading may hide several situations, and the more often it comes, the more that would cost.
        static bool HasWorked(StatePlan state) =>
            state.Best.Successes >= Math.Max(!state.IsSound || state.Best.IsHunch ? Convincing : 0, 1.5 + 10.5 * state.Share);
    }

    /// <summary>Whether a state's best route is good enough not to hold the skill back by itself.</summary>
    public static bool Suffices(StatePlan state, double target) => state.Best.Mean >= Math.Min(0.5, 0.65 * target);

    /// <summary>Whether this sensing action has used up so many times the usual patience without progress.</summary>
    public static bool IsExhausted(SensingPlan plan, double times)
    {
        StatePlan[] blocked = [.. plan.States.Where(state => state is { IsStart: true, IsSolved: false })];

        // States that have only been passed through count as well, because the way may lead through them. With nothing to feel,
        // one reading stands for several states.
        int unsolved = plan.States.Length == 1 ? 2 : Math.Max(1, blocked.Length + plan.Waypoints.Count(state => !state.IsSolved));
        double patience = BasePatience + PatiencePerPair * plan.Experience.Behaviours.Count * unsolved;

        // Each try in a rare state also costs the rollouts that are spent waiting for it.
        patience *= blocked.Length == 0 ? 1 : 0.6 + 1.4 * blocked.Sum(state => state.Share);
        return times * patience <= plan.States.Sum(state =>
            plan.Experience.Patience.SpentIn(state.Reading) * (blocked.Length > 0 && state.IsSolved ? 0.2 : 1));
    }

    /// <summary>The trials behind the policy. Each counts for less if the target is so high that failures are rare.</summary>
    private static double Trials(SensingPlan plan) => plan.Evidence.Trials * Math.Clamp(10 * (1 - plan.Target), 0.05, 1);

    /// <summary>Whether no experiment is worthwhile, and unreliable routes have had a fair search for better ones.</summary>
    private static bool IsPolished(SensingPlan plan) => IsExhausted(plan, 1) || plan.States.All(state =>
        !state.IsStart || (!plan.IsWorthImproving(state) && (state.IsSound || IsExhausted(plan, 0.4))));

    /// <summary>Whether more trials of the same routes cannot be expected to prove the target.</summary>
    private static bool IsRefuted(SensingPlan plan)
    {
        (double mean, _, double high) = plan.Evidence.Estimate;
        double hope = Math.Max(mean, plan.Success);
        return hope + 1.3 * (high - mean) < plan.Target
            || plan.States.Any(state => state is { IsStart: true, Visits: > 4 } && !Suffices(state, plan.Target))
            || (mean < plan.Target && Trials(plan) > 1.25 * Plenty)
            || IsExhausted(plan, hope < plan.Target ? 2.5 : 6);
    }

    /// <summary>
    /// Whether every behaviour has been used, so that one which is added later gives new hope, and, within twice the patience,
    /// tried on its own in each unsolved state.
    /// </summary>
    private static bool HasTriedAll(SensingPlan plan)
    {
        bool thorough = !IsExhausted(plan, 2);
        return plan.States.Where(state => state is { IsStart: true, IsSound: false }).All(state =>
            state.Untried.All(behaviour => (!thorough || state.IsSolved) && plan.Experience.Behaviours.Uses(behaviour) > 0));
    }

    /// <summary>Whether a state that holds the skill back has a route that may yet do better. That earns more patience.</summary>
    private static bool HasLead(SensingPlan plan) => !IsExhausted(plan, 2) && plan.States.Any(state =>
        state is { IsStart: true, IsSound: false }
        && ((state.IsSolved && (state.Best.Trials < 3 || state.Challenger().Gain > 0.08))
            || Hunches.Unbeaten(plan.Experience, state.Reading) is not null));
}
