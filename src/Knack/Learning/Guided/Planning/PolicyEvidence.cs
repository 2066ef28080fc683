namespace Knack.Guided;

/// <summary>
/// The success rate of a policy's own routes in real rollouts, with each start state weighted by its share of the resets.
/// </summary>
/// <param name="Mean">The rate. The model's forecast counts as one more trial in each state.</param>
/// <param name="Trials">The rollouts that it rests on.</param>
/// <param name="Weight">The trials that they are worth, given how evenly they cover the states.</param>
internal sealed record PolicyEvidence(double Mean, double Trials, double Weight)
{
    /// <summary>If other routes of a state succeed less often than this, up to so many of their trials count too.</summary>
    private const double PoorRivals = 0.7, RivalTrials = 6;

    /// <summary>How far a lucky record may lift a route above its posterior mean.</summary>
    private const double Luck = 0.04;

    /// <summary>The mean, with the interval that as many trials give under Jeffreys' prior.</summary>
    public Estimate Estimate { get; } = Estimate.FromCounts(Mean * Weight, Weight) is var posterior
        ? new(Mean, Math.Min(Mean, posterior.Low), Math.Max(Mean, posterior.High))
        : default;

    /// <param name="states">The plan for each reading.</param>
    /// <param name="familiarity">The share of first readings on which a run would go ahead.</param>
    public static PolicyEvidence Of(StatePlan[] states, double familiarity)
    {
        StatePlan[] seen = states.Any(state => state.Visits > 0) ? [.. states.Where(state => state.Visits > 0)] : states;
        double total = seen.Sum(state => state.Share);
        double spread = seen.Sum(state => Math.Pow(state.Share / total, 2) / (1 + TrialsIn(state)));
        return new(
            familiarity * seen.Sum(state => state.Share / total * RateIn(state)),
            seen.Sum(state => state.Best.Trials),
            1 / spread);
    }

    /// <summary>Where nothing works, every rollout is evidence of that.</summary>
    private static double TrialsIn(StatePlan state) => state.IsSolved ? state.Best.Trials : state.Visits;

    /// <summary>The best of many routes may only have been the luckiest, so a poor record of the others counts too.</summary>
    private static double RateIn(StatePlan state)
    {
        (Candidate best, (int successes, int trials)) = (state.IsSolved ? state.Best : state.Adopted, state.Rivals);
        double weight = successes < PoorRivals * trials ? Math.Min(1, RivalTrials / trials) : 0;
        double own = (best.Successes + best.Expected) / (best.Trials + 1);
        double pooled = (best.Successes + best.Expected + weight * successes) / (best.Trials + 1 + weight * trials);
        return Math.Min(Math.Min(own, pooled), best.Mean + Luck);
    }
}
