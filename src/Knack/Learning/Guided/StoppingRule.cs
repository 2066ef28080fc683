namespace Knack.Guided;

/// <summary>Decides whether play can end. Only real outcomes of the policy's own routes count as proof.</summary>
internal static class StoppingRule
{
    /// <summary>Trials after which the mean alone decides. Before, it must clear the target by a fading number of standard errors.</summary>
    private const double Plenty = 80, Margin = 1.3;

    /// <summary>Rollouts to wait for an unsolved state that may be a rare start state. They show one in twenty 87% of the time.</summary>
    private const int Watchful = 40;

    /// <summary>The fruitless effort after which to give up: a base, and so much for each behaviour in each unsolved state.</summary>
    private const double BasePatience = 200, PatiencePerPair = 16;

    public static SkillStatus Of(SensingChoice choice) =>
        IsProven(choice.Best) ? (choice.Neglected is null && IsPolished(choice.Best) ? SkillStatus.WellTrained : SkillStatus.Learning)
        : IsRefuted(choice.Best) && choice.Plans.All(plan => IsExhausted(plan, choice.Weight(plan))) && HasTriedAll(choice.Best) ? SkillStatus.Stuck
        : SkillStatus.Learning;

    /// <summary>Whether the evidence supports the target across the start states, and leaves none of them unsolved.</summary>
    public static bool IsProven(SensingPlan plan)
    {
        (double mean, double error, double trials) = Evidence(plan);
        double target = plan.Experience.Task.Skill.TargetSuccess;
        return mean - Margin * Math.Max(0, 1 - trials / PlentyFor(target)) * error >= target
            && plan.States.All(state => !state.IsStart || (Suffices(state, target) && state.Best.Successes > 0))
            && (plan.Experience.Rollouts >= Watchful || plan.States.All(state => Suffices(state, target)));
    }

    /// <summary>Whether a state's best route is good enough not to hold the skill back by itself.</summary>
    public static bool Suffices(StatePlan state, double target) => state.Best.Mean >= Math.Min(0.5, 0.65 * target);

    /// <summary>Whether this sensing action has had its share of effort without progress.</summary>
    public static bool IsExhausted(SensingPlan plan, double weight)
    {
        Experience experience = plan.Experience;
        if (experience.FruitlessEffort < weight * BasePatience)
        {
            return false;
        }

        int unsolved = plan.States.Count(state => !state.IsSolved && Vectors.Total(plan.Outlook.Model.Confusions[state.Reading]) > 1);
        return experience.FruitlessEffort >= weight * (BasePatience + PatiencePerPair * experience.Behaviours.Count * Math.Max(1, unsolved));
    }

    /// <summary>
    /// The success rate of the policy's routes, weighted by the share of their states, with its standard error. Each state gets
    /// a part of one pseudo-trial, at the rate that the model expects.
    /// </summary>
    public static (double Mean, double Error, double Trials) Evidence(SensingPlan plan)
    {
        double mean = 0, trials = 0, spread = 0;
        foreach (StatePlan state in plan.States)
        {
            Candidate best = state.Best;

            // The best of many routes may only have been the luckiest, so the others' record counts too.
            (int rivalSuccesses, int rivalTrials) = state.Rivals;
            double weight = rivalSuccesses < 0.7 * rivalTrials ? Math.Min(1, 6.0 / rivalTrials) : 0, own = (best.Successes + best.Expected) / (best.Trials + 1);
            double pooled = (best.Successes + best.Expected + weight * rivalSuccesses) / (best.Trials + 1 + weight * rivalTrials);
            mean += state.Share * Math.Min(Math.Min(own, pooled), best.Mean + 0.03);
            spread += state.Share * state.Share / (best.Trials + (state.IsSound ? 1 : state.Share));
            trials += best.Trials;
        }

        // The variance is taken at the target as well, because a short run without failure would suggest none.
        double rate = Math.Min(mean, Math.Max(0.5, plan.Experience.Task.Skill.TargetSuccess));
        return (mean, Math.Sqrt(Math.Max(0.01, rate * (1 - rate)) * spread), trials);
    }

    private static double PlentyFor(double target) => Math.Max(Plenty, 10 / Math.Max(0.005, 1 - target));

    private static bool IsPolished(SensingPlan plan) =>
        plan.States.All(state => !state.IsStart || (plan.OpenGain(state) <= Explorer.Worthwhile && (state.IsSound || plan.Experience.FruitlessEffort > 100 + 5 * plan.Experience.Behaviours.Count))) || IsExhausted(plan, 1);

    /// <summary>Whether more trials of the same routes cannot be expected to prove the target.</summary>
    private static bool IsRefuted(SensingPlan plan)
    {
        (double mean, double error, double trials) = Evidence(plan);
        double target = plan.Experience.Task.Skill.TargetSuccess;
        return Math.Max(mean, plan.Success) + 2.5 * error < target || trials > 5 * PlentyFor(target) || IsExhausted(plan, 6)
            || plan.States.Any(state => state is { IsStart: true, Visits: > 4 } && !Suffices(state, target));
    }

    /// <summary>A behaviour that was added after the others were used up gives new hope.</summary>
    private static bool HasTriedAll(SensingPlan plan)
    {
        Experience experience = plan.Experience;
        StatePlan[] wanting = [.. plan.States.Where(state => state.IsStart && state.Best.Mean < experience.Task.Skill.TargetSuccess)];
        return Enumerable.Range(0, experience.Behaviours.Count).All(behaviour =>
            experience.Behaviours.Uses(behaviour) > 0 || !wanting.Any(state => experience.Allows(behaviour, state.Reading)));
    }
}
