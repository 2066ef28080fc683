namespace Knack.Guided;

/// <summary>
/// The success rate of a policy's own routes in real rollouts, with each state weighted by its share of the resets.
/// </summary>
/// <param name="Mean">The rate. The model's forecast counts as one more trial in each state.</param>
/// <param name="Error">Its standard error.</param>
/// <param name="Trials">The rollouts that it rests on.</param>
/// <param name="Weight">The trials that they are worth, given how evenly they cover the states.</param>
internal sealed record PolicyEvidence(double Mean, double Error, double Trials, double Weight)
{
    /// <summary>
    /// If other routes of a state succeed less often than this, up to so many of their trials count against the best.
    /// </summary>
    private const double PoorRivals = 0.7, RivalTrials = 6;

    /// <summary>How far a lucky record may lift a route above its posterior mean.</summary>
    private const double Luck = 0.03;

    public static PolicyEvidence Of(StatePlan[] states, double target)
    {
        double mean = states.Sum(state => state.Share * RateIn(state));
        double spread = states.Sum(state => state.Share * state.Share / (state.Best.Trials + (state.IsSound ? 1 : state.Share)));

        // The variance is that at the target if the mean is above it, because a short run without failure would suggest none.
        double rate = Math.Min(mean, Math.Max(0.5, target));
        return new(mean, Math.Sqrt(Math.Max(0.01, rate * (1 - rate)) * spread),
            states.Sum(state => state.Best.Trials), 1 / spread);
    }

    /// <summary>The mean, with the interval that as many trials give under Jeffreys' prior.</summary>
    public Estimate ToEstimate()
    {
        Estimate posterior = Estimate.FromCounts(Mean * Weight, Weight);
        return new(Mean, Math.Min(Mean, posterior.Low), Math.Max(Mean, posterior.High));
    }

    /// <summary>The best of many routes may only have been the luckiest, so a poor record of the others counts too.</summary>
    private static double RateIn(StatePlan state)
    {
        (Candidate best, (int successes, int trials)) = (state.Best, state.Rivals);
        double weight = successes < PoorRivals * trials ? Math.Min(1, RivalTrials / trials) : 0;
        double own = (best.Successes + best.Expected) / (best.Trials + 1);
        double pooled = (best.Successes + best.Expected + weight * successes) / (best.Trials + 1 + weight * trials);
        return Math.Min(Math.Min(own, pooled), best.Mean + Luck);
    }
}
