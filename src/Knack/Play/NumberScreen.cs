using Knack.Plausibility;

namespace Knack.Play;

/// <summary>Holds the numbers of one rollout or run against what play has come to expect, as they come in.</summary>
/// <param name="latest">Each sensing action's last reading before this rollout. It is kept up to date.</param>
internal sealed class NumberScreen(Dictionary<string, Reading> latest)
{
    /// <summary>The norms that a confirmed number has widened in this rollout.</summary>
    private readonly Dictionary<(SeenMeasures Seen, string Sensing), List<MeasureNorm>> widened = [];

    /// <summary>Whether a reading has a number that a second one would have to confirm.</summary>
    public bool IsSurprising(SeenMeasures seen, SensingAction action, Reading reading) => NormsOf(seen, action).Exists(norm =>
        reading.Number(norm.Measure.Name) is var value && norm.Measure.Allows(value) && !IsExpected(norm, value));

    /// <summary>From now on, accepts the numbers that two readings of one situation make credible.</summary>
    public void Confirm(SeenMeasures seen, SensingAction action, Reading first, Reading second, bool atStart) =>
        widened[(seen, action.Name)] = NormsOf(seen, action).ConvertAll(norm =>
        {
            double one = first.Number(norm.Measure.Name);
            double other = second.Number(norm.Measure.Name);
            MeasureNorm wider = IsCredible(norm, one, other, atStart) ? norm.With(one) : norm;
            return IsCredible(norm, other, one, atStart) ? wider.With(other) : wider;
        });

    /// <summary>Sets a reading's wild numbers aside.</summary>
    /// <param name="seen">What the skill's play has met.</param>
    /// <param name="action">The sensing action.</param>
    /// <param name="reading">Its reading as the robot gave it.</param>
    /// <param name="before">The skill's steps before it.</param>
    public Reading Screen(SeenMeasures seen, SensingAction action, Reading reading, IEnumerable<Step> before)
    {
        List<MeasureNorm> norms = NormsOf(seen, action);
        List<string> frozen = Freezes.In(reading, latest.GetValueOrDefault(action.Name), norms, action.Name, before);
        return latest[action.Name] = SeenMeasures.Screen(reading, norms, frozen);
    }

    private static bool IsExpected(MeasureNorm norm, double value) => norm.Values is not null && norm.Accepts(value);

    /// <summary>
    /// At a start, a number that a run would decline may come from a change of unit, which a second reading cannot rule out.
    /// </summary>
    private static bool IsCredible(MeasureNorm norm, double value, double other, bool atStart)
    {
        if (norm.Accepts(value))
        {
            return true;
        }

        if (!norm.Measure.Allows(value) || (value == other && norm.TakesForCode(value, atStart)))
        {
            return false;
        }

        bool isRepeated = !double.IsNaN(other) && !norm.IsContradicted(value, other);
        bool isNear = !norm.IsFar(value);
        if (norm.IsOpening)
        {
            return isRepeated || isNear;
        }

        return isRepeated && isNear && (!atStart || norm.Measure.HasLimits || norm.KnowsFewResets);
    }

    private List<MeasureNorm> NormsOf(SeenMeasures seen, SensingAction action) =>
        widened.GetValueOrDefault((seen, action.Name)) ?? seen.NormsOf(action);
}
