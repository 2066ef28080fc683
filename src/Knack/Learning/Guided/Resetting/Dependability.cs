using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Resetting;

/// <summary>Tells the moves towards a start whose effect is so well known that a look afterwards would be a wasted action.</summary>
internal sealed class Dependability(WorldModel model, StartTarget target)
{
    /// <summary>So many of a behaviour's latest uses are held against the model.</summary>
    private const int Latest = 10;

    /// <summary>It has to have been watched so many times for each parameter, and as often once more.</summary>
    private const int UsesPerTerm = 3;

    /// <summary>The share of them that must have gone as expected. The rest are the usual faults.</summary>
    private const double Mostly = 0.8;

    /// <param name="action">The behaviour.</param>
    /// <param name="chance">The chance that it leaves the named states as expected.</param>
    /// <param name="isLast">Whether the policy's own first look comes next.</param>
    public bool NeedsNoLook(int action, double chance, bool isLast)
    {
        // The judge weights named states as real resets do, so a last move that slips only makes another start. Declared states
        // are weighted as they are made.
        bool maySlip = isLast && model.Words.Task.Skill.Starts is not { States.Count: > 0 };
        return chance >= (maySlip ? Settings.Hope : Mostly) && MovesNumbersAsExpected(action);
    }

    private bool MovesNumbersAsExpected(int action)
    {
        int[] numbers = [.. target.Steered.Intersect(model.Words.Numbers)];
        bool WasWatched(Use use) => use.Completed && numbers.All(v => double.IsFinite(use.Before.Values[v] + use.After[v]));
        bool WentAsExpected(Use use)
        {
            double[] expected = model.Predictor.Expect(use.Before, action, use.Parameters);
            return numbers.All(v => target.AreAlike(v, expected[v], use.After[v]));
        }

        List<Use> watched = [.. model[action].Uses.Where(WasWatched)];
        List<Use> latest = [.. watched.TakeLast(Latest)];
        return watched.Count >= UsesPerTerm * (1 + model.Words.ParametersOf(action).Count)
            && latest.Count(WentAsExpected) >= Mostly * latest.Count;
    }
}
