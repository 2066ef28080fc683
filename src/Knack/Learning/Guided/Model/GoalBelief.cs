namespace Knack.Guided;

/// <summary>
/// How often the basic behaviour succeeds in each state, however the state was reached. So one success serves every route there.
/// The rate is one of a few <see cref="Levels"/>, and the prior expects it to be high somewhere.
/// </summary>
internal sealed class GoalBelief(LatentStates states)
{
    public static readonly double[] Levels = [0.004, 0.25, 0.6, 0.95];

    /// <summary>The prior odds that it works in a plain state, in a twin, and in a twin if it works in no plain state.</summary>
    private const double PlainOdds = 0.15, TwinOdds = 0.2, HiddenTwinOdds = 4;

    /// <summary>How much less likely it is that the basic behaviour works in no plain state at all.</summary>
    private const double NowherePenalty = 0.06;

    /// <summary>The prior over the levels above the lowest.</summary>
    private static readonly double[] Shape = [0, 0.05, 0.12, 0.83];

    private readonly Likelihood[] likelihoods = [.. Enumerable.Range(0, states.Live).Select(_ => new Likelihood(Levels.Length))];
    private double[]? chances;

    /// <summary>The posterior mean in each state. The caller must not change it.</summary>
    public double[] Chances => chances ??= Infer();

    /// <summary>The chance that the basic behaviour works in no plain state.</summary>
    public double Hidden => Penalty() * Nowhere() / (1 - (1 - Penalty()) * Nowhere());

    public void Weigh(int state, double[] factor, int sign)
    {
        likelihoods[state].Weigh(factor, sign);
        chances = null;
    }

    private double[] Infer()
    {
        double nowhere = Nowhere(), hidden = Hidden, penalty = Penalty();
        double[] means = Vectors.Filled(states.Count, Levels[0]);
        means[states.Cut] = 0;
        for (int state = 0; state < states.Live; state++)
        {
            double odds = TwinOddsOf(state) * BayesFactor(state);
            if (state < states.Readings)
            {
                odds = PlainOdds * BayesFactor(state);
                odds /= 1 - (1 - penalty) * nowhere * (1 + odds);
            }

            double rate = 0;
            for (int level = 1; level < Levels.Length; level++)
            {
                rate += Shape[level] * likelihoods[state].Values[level] * Levels[level];
            }

            means[state] = (Levels[0] + odds * rate / Vectors.Dot(Shape, likelihoods[state].Values)) / (1 + odds);
        }

        return means;

        // A twin is likely to be a goal if the state before it is one, or if no plain state is.
        double TwinOddsOf(int state) => state < states.Readings ? 0
            : TwinOdds + 3 * means[state - states.Readings] + HiddenTwinOdds * hidden * hidden;
    }

    /// <summary>The penalty for having no plain goal, times the evidence for twins that are goals instead.</summary>
    private double Penalty()
    {
        double penalty = NowherePenalty;
        for (int state = states.Readings; state < states.Live; state++)
        {
            double factor = BayesFactor(state);
            penalty *= (1 + HiddenTwinOdds * factor) / (1 + HiddenTwinOdds) / ((1 + TwinOdds * factor) / (1 + TwinOdds));
        }

        return Math.Clamp(penalty, NowherePenalty, 1);
    }

    /// <summary>That chance, were the states independent.</summary>
    private double Nowhere()
    {
        double nowhere = 1;
        for (int state = 0; state < states.Readings; state++)
        {
            nowhere /= 1 + PlainOdds * BayesFactor(state);
        }

        return nowhere;
    }

    /// <summary>The evidence that the basic behaviour works in this state at all.</summary>
    private double BayesFactor(int state) => Vectors.Dot(Shape, likelihoods[state].Values) / likelihoods[state].Values[0];
}
