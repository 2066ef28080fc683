using Knack.Common;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;

namespace Knack.Learning.Guided.Resetting;

/// <summary>Some moves, and the situation in which the model expects them to end.</summary>
internal sealed record Way((int Action, double[] Parameters)[] Steps, Situation End);

/// <summary>Plans the fewest moves to a start, by a beam search. The last two moves are tuned together.</summary>
/// <param name="model">A model to which the steered variables matter.</param>
/// <param name="here">Where the part lies.</param>
/// <param name="target">The start.</param>
internal sealed class WayToStart(WorldModel model, Situation here, StartTarget target)
{
    /// <summary>The longest way, and how many ways of each length are carried on. Tuning makes each far dearer.</summary>
    private const int Longest = 8, Beam = 48, LongestTuned = 4, BeamTuned = 3;

    /// <summary>A longer way has to end within this share of a shorter one's distance.</summary>
    private const double Improvement = 0.7;

    /// <summary>A move that is less likely than this to go as expected is not planned with.</summary>
    private const double LeastChance = Settings.WorthTrying;

    /// <summary>To stray from the starts by a tenth of their range is as bad as to miss the aim by its tolerance.</summary>
    private const double StrayingWeight = 10;

    /// <summary>A start has an empty hand.</summary>
    private readonly int[] actions =
        [.. model.Relevance.Actions.Where(action => !model.Words.BehaviourOf(action).Grasps && !model.IsBold(action))];

    /// <summary>The way that ends nearest to the start. It has no steps if no move helps.</summary>
    public Way Find()
    {
        bool tunes = actions.Any(action => model.Words.ParametersOf(action).Count > 0);
        Way best = new([], here);
        List<Way> beam = [best];
        HashSet<long> met = [KeyOf(here)];
        for (int length = 1; length <= (tunes ? LongestTuned : Longest) && !target.IsHit(best.End.Values); length++)
        {
            beam = [.. beam.SelectMany(way => actions, Extended).OfType<Way>()
                .OrderBy(Loss)
                .Where(way => met.Add(KeyOf(way.End)))
                .Take(tunes ? BeamTuned : Beam)];
            if (beam is [Way nearest, ..] && Loss(nearest) < Improvement * Loss(best))
            {
                best = nearest;
            }
        }

        return best;
    }

    private double Loss(Way way) => target.Distance(way.End.Values)
        + way.End.Steps.Take(way.Steps.Length - 1).Sum(step => Straying(step.Before.Values));

    private double Straying(double[] values) => Math.Pow(StrayingWeight * model.RealStarts.Straying(values), 2);

    /// <summary>Equal for situations that differ by no more than noise.</summary>
    private long KeyOf(Situation at)
    {
        long key = StartModel.KeyOf(at, model.Relevance.Named);
        foreach (int v in model.Relevance.Numbers)
        {
            double place = model.Calibration.Scales[v].Wrap(at.Values[v]) / model.Calibration.NoiseOfChange(v);
            key = SeededRandom.Derive(key, double.IsFinite(place) ? (long)Math.Round(place) : 0);
        }

        return model.Relevance.Histories.Aggregate(key, (sum, history) => SeededRandom.Derive(sum, history.Progress(at)));
    }

    /// <returns>Null if one of the moves is unlikely to go as expected.</returns>
    private Way? Extended(Way way, int action)
    {
        (int Action, double[] Parameters)[] steps =
            [.. way.Steps.Select(step => (step.Action, (double[])[.. step.Parameters])), (action, model.Words.Neutral(action))];
        Slot[] slots = [.. steps.TakeLast(2).SelectMany(step => Steering.SlotsOf(model, step.Action, step.Parameters))];
        if (slots.Length > 0)
        {
            new CompassSearch(slots, () => Math.Log(1 + Loss(Expected(steps)))).Minimise(new SeededRandom(steps.Length));
        }

        Situation at = here;
        foreach ((int made, double[] parameters) in steps)
        {
            (at, double chance) = model.Predictor.Predict(at, made, parameters).Intended;
            if (chance < LeastChance)
            {
                return null;
            }
        }

        return new(steps, at);
    }

    private Way Expected((int Action, double[] Parameters)[] steps)
    {
        Situation at = here;
        foreach ((int action, double[] parameters) in steps)
        {
            at = at.After(action, parameters, model.Predictor.Expect(at, action, parameters));
        }

        return new(steps, at);
    }
}
