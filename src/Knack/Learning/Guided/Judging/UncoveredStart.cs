using Knack.Plausibility;

namespace Knack.Learning.Guided.Judging;

/// <summary>A real start from which a trial failed, and that lay outside all self-made ones by some measure.</summary>
/// <param name="Measure">The measure.</param>
/// <param name="Made">Its values at the self-made starts.</param>
/// <param name="Value">Its value at this start.</param>
/// <param name="Rollout">The number of the trial.</param>
internal sealed record UncoveredStart(string Measure, Stretch Made, double Value, long Rollout)
{
    /// <summary>A start lies outside the self-made ones if it is beyond them by this share of their range.</summary>
    private const double MarginShare = 0.1;

    /// <param name="sensing">The sensing action that gives the measure.</param>
    /// <param name="measure">The measure.</param>
    /// <param name="made">The trials from self-made starts.</param>
    /// <param name="failed">The trials from real starts that failed.</param>
    public static IEnumerable<UncoveredStart> Find(
        string sensing, Measure measure, IEnumerable<Rollout> made, IEnumerable<Rollout> failed)
    {
        double FirstValue(Rollout rollout) =>
            rollout.Opening.FirstOrDefault(step => step.Kind == StepKind.Sense && step.Name == sensing)
                ?.Reading?.Number(measure.Name) ?? double.NaN;

        double[] values = [.. made.Select(FirstValue).Where(double.IsFinite)];
        if (values.Length == 0)
        {
            return [];
        }

        Stretch covered = Stretch.Around(values, measure.Period);
        return failed
            .Where(rollout => covered.GapTo(FirstValue(rollout), measure.Period) > MarginShare * covered.Length)
            .Select(rollout => new UncoveredStart(measure.Name, covered, FirstValue(rollout), rollout.Id));
    }
}
