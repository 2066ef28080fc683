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
    private readonly List<(int Behaviour, double[] Mishaps)> faults = [];
    private readonly List<(int State, double[] Factor)> goals = [];
    private readonly List<(int Felt, int Read, double Share)> readings = [];
    private readonly List<(int Reading, double Share)> starts = [];
    private readonly List<(int Reading, double[] Factor)> twins = [];

    /// <summary>The model must not hold an explanation of the same rollout.</summary>
    public Explanation(WorldModel model, ReadOnlySpan<TraceEvent> events, Ending ending)
    {
        Forecast[] forward = new Forecast[events.Length + 1];
        forward[0] = new(model.Start.Chances);
        for (int i = 0; i < events.Length; i++)
        {
            forward[i + 1] = events[i].IsReading ? forward[i] with { Belief = model.Feel(forward[i].Belief, events[i]) }
                : events[i].IsUnknown ? new(Scramble(forward[i].Belief))
                : forward[i].Then(model, events[i].Behaviour);
            Vectors.Normalise(forward[i + 1].Belief);
        }

        double[] backward = ExplainEnding(model, forward[^1].Belief, ending);
        for (int i = events.Length - 1; i >= 0; i--)
        {
            backward = Vectors.Normalise(
                events[i].IsReading ? ExplainReading(model, forward[i].Belief, events[i], backward)
                : events[i].IsUnknown ? Scramble(backward)
                : ExplainBehaviour(model, forward[i], events[i].Behaviour, backward));
        }

        ExplainStart(model.States, forward[0].Belief, backward);
    }

    /// <summary>Puts it into the model, or with a negative sign takes it out again.</summary>
    public void Apply(WorldModel model, int sign)
    {
        ApplyToBehaviours(model, sign);
        goals.ForEach(goal => model.Goal.Weigh(goal.State, goal.Factor, sign));
        twins.ForEach(twin => model.Start.Weigh(twin.Reading, twin.Factor, sign));
        CountReadings(model, sign);
    }

    /// <summary>Counts where it began and how it was read, as if for so many rollouts.</summary>
    public void CountReadings(WorldModel model, double rollouts)
    {
        starts.ForEach(start => model.Start.Count(start.Reading, rollouts * start.Share));
        readings.ForEach(reading => model.Confusions[reading.Felt][reading.Read] += rollouts * reading.Share);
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

    /// <summary>
    /// The likelihood of each value v of one unknown, relative to its mean: 1 + weight · (outcome(v) − mean). The weight is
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

    private void ExplainStart(LatentStates states, double[] forward, double[] after)
    {
        double likelihood = Vectors.Dot(forward, after);
        for (int plain = 0; plain < states.Readings; plain++)
        {
            int twin = states.Flipped(plain);
            double prior = forward[plain] + forward[twin], joint = forward[plain] * after[plain] + forward[twin] * after[twin];
            if (joint > 1e-3 * likelihood)
            {
                (double alone, double gain) = (after[plain], after[twin] - after[plain]);
                double[] outcomes = [.. StartBelief.Levels.Select(level => alone + level * gain)];
                starts.Add((plain, joint / likelihood));
                if (Factor(outcomes, joint / prior, prior / likelihood) is { } factor)
                {
                    twins.Add((plain, factor));
                }
            }
        }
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

    private double[] ExplainReading(WorldModel model, double[] forward, TraceEvent read, double[] after)
    {
        double[] backward = model.Feel(after, read), posterior = Vectors.Posterior(forward, backward);
        for (int felt = 0; felt < model.States.Readings && !read.IsStrange; felt++)
        {
            if (model.States.ChanceOf(felt, posterior) is > 1e-3 and double share)
            {
                readings.Add((felt, read.Reading, share));
            }
        }

        return backward;
    }

    private double[] ExplainBehaviour(WorldModel model, Forecast before, int behaviour, double[] after)
    {
        (LatentStates states, double[] forward) = (model.States, before.Belief);
        BehaviourBelief effect = model[behaviour];
        double works = 1 - effect.MishapRate, astray = Vectors.Dot(effect.Mishap, after);
        double[] backward = new double[states.Count];
        Span<double> fresh = stackalloc double[states.Cut], first = stackalloc double[states.Cut];
        for (int state = 0; state < states.Cut; state++)
        {
            // A behaviour that did nothing a moment ago will hardly do more now, and says little that is new if it does not.
            (fresh[state], first[state]) = (Acts(state) ? before.Freshness(model, behaviour, state) : 0, Unharmed(state));
            backward[state] = works * (after[state] + fresh[state] * (first[state] - after[state])) + astray;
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

                if (Factor(outcomes, first[state], works * fresh[state] * forward[state] / likelihood) is { } factor)
                {
                    effects.Add((behaviour, state, factor));
                }
            }
        }

        double[] mishaps =
            Vectors.Scale(Vectors.Posterior(effect.Mishap, after), astray * (1 - forward[states.Cut]) / likelihood);
        faults.Add((behaviour, mishaps));
        return backward;

        bool Acts(int state) => state < states.Live && forward[state] > WorldModel.Negligible;

        double Unharmed(int state) => Acts(state) && effect.At(state) is var here
            ? (1 - here.Slip) * Vectors.Dot(here.Targets, after) + here.Slip * after[state]
            : after[state];
    }
}
