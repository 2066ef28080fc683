namespace Knack.Guided;

/// <summary>
/// What one rollout says about the model's unknowns, given all other rollouts: one factor of loopy belief propagation. The
/// forward-backward algorithm shares credit and blame between the steps, the readings and the basic behaviour.
/// </summary>
internal sealed class Explanation
{
    /// <summary>Factors that differ less than this from 1 are left out.</summary>
    private const double Faint = 0.02;

    private readonly List<(int Behaviour, int State, double[] Factor)> effects = [];
    private readonly List<(int Behaviour, MishapCounts Mishaps)> faults = [];
    private readonly List<(int State, double[] Factor)> goals = [];
    private readonly List<(int Felt, int Read, double Share)> readings = [];
    private readonly double[] start;

    /// <summary>The model must not hold an explanation of the same rollout.</summary>
    public Explanation(WorldModel model, ReadOnlySpan<TraceEvent> events, Ending ending)
    {
        double[][] forward = new double[events.Length + 1][];
        forward[0] = model.Regularities.Start;
        for (int i = 0; i < events.Length; i++)
        {
            forward[i + 1] = Vectors.Normalise(
                events[i].IsReading ? model.Feel(forward[i], events[i].Reading)
                : events[i].IsUnknown ? Scramble(forward[i])
                : model.Advance(forward[i], events[i].Behaviour));
        }

        Belief = forward[^1];
        double[] backward = ExplainEnding(model, Belief, ending);
        for (int i = events.Length - 1; i >= 0; i--)
        {
            backward = Vectors.Normalise(
                events[i].IsReading ? ExplainReading(model, forward[i], events[i].Reading, backward)
                : events[i].IsUnknown ? Scramble(backward)
                : ExplainBehaviour(model, forward[i], events[i].Behaviour, backward));
        }

        start = Posterior(forward[0], backward);
    }

    /// <summary>The belief after the last event, before the ending is known.</summary>
    public double[] Belief { get; }

    /// <summary>Puts it into the model, or with a negative sign takes it out again.</summary>
    public void Apply(WorldModel model, int sign)
    {
        ApplyToBehaviours(model, sign);
        goals.ForEach(goal => model.Goal.Weigh(goal.State, goal.Factor, sign));
        readings.ForEach(reading => model.Confusions[reading.Felt][reading.Read] += sign * reading.Share);
        Vectors.AddScaled(model.Starts, start, sign);
    }

    public void ApplyToBehaviours(WorldModel model, int sign)
    {
        effects.ForEach(effect => model.Edit(effect.Behaviour).Weigh(effect.State, effect.Factor, sign));
        faults.ForEach(fault => model.Edit(fault.Behaviour).Count(fault.Mishaps, sign));
    }

    /// <summary>A behaviour that the task no longer has may have done anything. The matrix is its own transpose.</summary>
    private static double[] Scramble(double[] values)
    {
        double mean = Vectors.Total(values) / values.Length;
        return [.. values.Select(value => (value + mean) / 2)];
    }

    private static double[] Posterior(double[] forward, double[] backward)
    {
        double[] posterior = new double[forward.Length];
        for (int state = 0; state < posterior.Length; state++)
        {
            posterior[state] = forward[state] * backward[state];
        }

        return Vectors.Normalise(posterior);
    }

    /// <summary>
    /// The likelihood of each value v of one unknown, relative to its mean: 1 + weight · (outcome(v) − mean), where the weight is
    /// the chance of having met that unknown, divided by the likelihood of the whole rollout. Null if it says next to nothing.
    /// </summary>
    private static double[]? Factor(ReadOnlySpan<double> outcomes, double mean, double weight)
    {
        bool telling = false;
        foreach (double outcome in outcomes)
        {
            telling |= Math.Abs(weight * (outcome - mean)) > Faint;
        }

        double[]? factor = telling ? new double[outcomes.Length] : null;
        for (int i = 0; i < factor?.Length; i++)
        {
            factor[i] = Math.Max(1e-6, 1 + weight * (outcomes[i] - mean));
        }

        return factor;
    }

    private double[] ExplainEnding(WorldModel model, double[] forward, Ending ending)
    {
        LatentStates states = model.States;
        if (ending == Ending.Cut)
        {
            return states.Certainly(states.Cut);
        }

        double[] backward = Vectors.Filled(states.Count, ending == Ending.Success ? 0 : 1);
        double sign = ending == Ending.Success ? 1 : -1;
        backward[states.Cut] = 0;
        if (ending != Ending.Open)
        {
            double[] chances = model.Goal.Chances;
            Vectors.AddScaled(backward, chances, sign);
            double likelihood = Vectors.Dot(forward, backward);
            for (int state = 0; state < states.Live; state++)
            {
                if (Factor(GoalBelief.Levels, chances[state], sign * forward[state] / likelihood) is { } factor)
                {
                    goals.Add((state, factor));
                }
            }
        }

        return backward;
    }

    private double[] ExplainReading(WorldModel model, double[] forward, int reading, double[] after)
    {
        double[] backward = model.Feel(after, reading), posterior = Posterior(forward, backward);
        for (int felt = 0; felt < model.States.Readings; felt++)
        {
            if (model.States.ChanceOf(felt, posterior) is > 1e-3 and double share)
            {
                readings.Add((felt, reading, share));
            }
        }

        return backward;
    }

    private double[] ExplainBehaviour(WorldModel model, double[] forward, int behaviour, double[] after)
    {
        LatentStates states = model.States;
        BehaviourBelief effect = model[behaviour];
        double works = 1 - effect.MishapRate, astray = Vectors.Dot(effect.Mishap, after);
        double[] backward = new double[states.Count];
        for (int state = 0; state < states.Cut; state++)
        {
            backward[state] = works * Unharmed(state) + astray;
        }

        double likelihood = Vectors.Dot(forward, backward);
        Span<double> outcomes = stackalloc double[2 * states.Count];
        for (int state = 0; state < states.Live; state++)
        {
            if (Acts(state))
            {
                for (int target = 0; target < states.Count; target++)
                {
                    outcomes[target] = after[target] + Effect.FirmSlip * (after[state] - after[target]);
                    outcomes[states.Count + target] = after[target] + Effect.SlipperySlip * (after[state] - after[target]);
                }

                if (Factor(outcomes, (backward[state] - astray) / works, works * forward[state] / likelihood) is { } factor)
                {
                    effects.Add((behaviour, state, factor));
                }
            }
        }

        double[] mishaps = Vectors.Scale(Posterior(effect.Mishap, after), astray * (1 - forward[states.Cut]) / likelihood);
        faults.Add((behaviour, MishapCounts.Of(states, mishaps)));
        return backward;

        bool Acts(int state) => state < states.Live && forward[state] > WorldModel.Negligible;

        double Unharmed(int state) => Acts(state) && effect.At(state) is var here
            ? (1 - here.Slip) * Vectors.Dot(here.Targets, after) + here.Slip * after[state]
            : after[state];
    }
}
