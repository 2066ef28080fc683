using Knack.Common;
using Knack.Poses;

namespace Knack.Hierarchy;

/// <summary>Reads the poses in stored rollouts as they are declared and taught today.</summary>
/// <param name="poses">By sensing action, its poses with their taught orientations. It has only those that have any.</param>
internal sealed class PoseRereading(IReadOnlyDictionary<string, IReadOnlyList<PoseMeasure>> poses)
{
    /// <summary>Nothing has this fingerprint, so a step or a setup that is given it is outdated.</summary>
    private const string OtherVersion = "reread";

    /// <summary>Numbers that differ by no more than this are the same, whichever processor worked them out.</summary>
    private const double Slack = 1e-6;

    /// <summary>
    /// Whether a reading whose numbers come out differently makes its rollout outdated. The policy of the time acted on the old
    /// numbers, so its verdict proves nothing about the same rules on the new ones.
    /// </summary>
    public bool Outdates { get; init; } = true;

    public Rollout Of(Rollout rollout)
    {
        if (poses.Count == 0)
        {
            return rollout;
        }

        List<Step> steps = [.. rollout.Steps.Select(Of)];
        bool isOutdated = Step.Flatten(steps).Any(step => step.Version == OtherVersion);
        return rollout with { Steps = steps, Setup = isOutdated ? rollout.Setup with { Parts = OtherVersion } : rollout.Setup };
    }

    private static bool IsSame(double then, double now, double? period) =>
        then.Equals(now) || Math.Abs(Period.Wrap(now - then, period)) <= Slack;

    /// <summary>The steps of a called skill are left alone, because that has taught orientations of its own.</summary>
    private Step Of(Step step)
    {
        if (step.Kind == StepKind.Start)
        {
            return step with { Inner = [.. step.Inner.Select(Of)] };
        }

        if (step.Reading is not { Measures: not null } then || !poses.TryGetValue(step.Name, out IReadOnlyList<PoseMeasure>? own))
        {
            return step;
        }

        Reading now = PoseReading.Expand(own, then);
        bool isSame = own.SelectMany(pose => pose.Measures)
            .All(measure => IsSame(then.Number(measure.Name), now.Number(measure.Name), measure.Period));
        return isSame ? step : step with { Reading = now, Version = Outdates ? OtherVersion : step.Version };
    }
}
