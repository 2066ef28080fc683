namespace Knack.Guided;

/// <summary>Decides whether play can end.</summary>
internal static class StoppingRule
{
    /// <summary>
    /// The mean must clear the target by this many standard errors at first, and by none once trials are plenty.
    /// </summary>
    private const double Margin = 1.5, Plenty = 200;

    /// <summary>
    /// Further standard errors while a route is unreliable. Play then goes on for long, which gives luck many chances.
    /// </summary>
    private const double Wariness = 1.2;

    /// <summary>
    /// Rollouts to wait for an unsolved state that may be a rare start state. They show one in 20 with chance 87%.
    /// </summary>
    private const int Watchful = 40;

    /// <summary>The successes that a state needs if the model does not vouch for its route.</summary>
    private const int Convincing = 4;

    /// <summary>
    /// The fruitless effort after which to give up: a base, and so much for each behaviour in each unsolved state.
    /// </summary>
    private const double BasePatience = 120, PatiencePerPair = 20;

    public static SkillStatus Of(SensingChoice choice)
    {
        SensingPlan best = choice.Best;
        if (IsProven(best))
        {
            return choice.Neglected is null && IsPolished(best) ? SkillStatus.WellTrained : SkillStatus.Learning;
        }

        bool exhausted = choice.Plans.All(choice.IsExhausted);
        return exhausted && IsRefuted(best) && HasTriedAll(best) && !HasLead(best) ? SkillStatus.Stuck : SkillStatus.Learning;
    }

    /// <summary>Whether the evidence supports the target across the start states, and leaves none of them unsolved.</summary>
    public static bool IsProven(SensingPlan plan)
    {
        (PolicyEvidence evidence, double target) = (plan.Evidence, plan.Target);
        double margin = Margin * Math.Max(0, 1 - evidence.Trials / PlentyFor(target))
            + (plan.States.Any(state => state is { IsStart: true, IsSound: false }) ? Wariness : 0);
        return evidence.Mean - margin * evidence.Error >= target
            && plan.States.All(state => !state.IsStart || (Suffices(state, target) && HasWorked(state)))
            && (plan.Experience.Rollouts >= Watchful || plan.States.All(state => Suffices(state, target)));

        static bool HasWorked(StatePlan state) =>
            state.Best.Successes >= (!state.IsSound || state.Best.IsHunch ? Convincing : state.Share > 0.1 ? 2 : 1);
    }

    /// <summary>Whether a state's best route is good enough not to hold the skill back by itself.</summary>
    public static bool Suffices(StatePlan state, double target) => state.Best.Mean >= Math.Min(0.5, 0.65 * target);

    /// <summary>Whether this sensing action has used up so many times the usual patience without progress.</summary>
    public static bool IsExhausted(SensingPlan plan, double times)
    {
        // States that have only ever been passed through count as well, because the way may lead through them.
        int blocked = plan.States.Count(state => state is { IsStart: true, IsSolved: false });
        int unsolved = Math.Max(1, blocked + plan.Waypoints.Count(state => !state.IsSolved));

        // With nothing to feel, one reading stands for several states.
        unsolved *= plan.States.Length == 1 ? 2 : 1;
        times *= blocked == 0 ? 1 : 0.6 + 1.4 * plan.States.Where(state => !state.IsSolved).Sum(state => state.Share);
        double spent = plan.States.Sum(state =>
            plan.Experience.Patience.SpentIn(state.Reading) * (blocked > 0 && state.IsSolved ? 0.2 : 1));
        return spent >= times * (BasePatience + PatiencePerPair * plan.Experience.Behaviours.Count * unsolved);
    }

    private static double PlentyFor(double target) => Math.Max(Plenty, 40 / Math.Max(0.005, 1 - target));

    /// <summary>Whether no experiment is worthwhile, and unreliable routes have had a fair search for better ones.</summary>
    private static bool IsPolished(SensingPlan plan) => IsExhausted(plan, 1)
        || plan.States.All(state => !state.IsStart
            || (!plan.IsWorthImproving(state) && (state.IsSound || IsExhausted(plan, 0.4))));

    /// <summary>Whether more trials of the same routes cannot be expected to prove the target.</summary>
    private static bool IsRefuted(SensingPlan plan) =>
        Math.Max(plan.Evidence.Mean, plan.Success) + 2.5 * plan.Evidence.Error < plan.Target
        || plan.States.Any(state => state is { IsStart: true, Visits: > 4 } && !Suffices(state, plan.Target))
        || plan.Evidence.Trials > 2 * PlentyFor(plan.Target)
        || IsExhausted(plan, 6);

    /// <summary>
    /// Whether every behaviour has been used, so that one which is added later gives new hope, and, within twice the patience,
    /// tried on its own in each unsolved state.
    /// </summary>
    private static bool HasTriedAll(SensingPlan plan)
    {
        Experience experience = plan.Experience;
        bool thorough = !IsExhausted(plan, 2);
        return plan.States.Where(state => state is { IsStart: true, IsSound: false }).All(state =>
            thorough && !state.IsSolved ? !state.Untried.Any() : state.Untried.All(behaviour => experience.Behaviours.Uses(behaviour) > 0));
    }

    /// <summary>Whether a state that holds the skill back has a route that may yet do better. That earns it more patience.</summary>
    private static bool HasLead(SensingPlan plan) => !IsExhausted(plan, 2.5) && plan.States.Any(state =>
        state is { IsStart: true, IsSound: false }
        && ((state.IsSolved && (state.Best.Trials < 3 || state.Challenger().Gain > 0.08))
            || Hunches.Unbeaten(plan.Experience, state.Reading) is not null));
}
