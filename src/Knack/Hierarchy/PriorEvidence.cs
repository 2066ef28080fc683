using Knack.Haptics;

namespace Knack.Hierarchy;

/// <summary>Picks what another project's journal has to say of a skill.</summary>
internal static class PriorEvidence
{
    /// <summary>Its evidence under the same names, without the rollouts from before it last changed a part of theirs.</summary>
    /// <remarks>Its turns are counted from this project's orientations. Until one of those is known, its own stands in.</remarks>
    public static IReadOnlyList<Rollout> Of(
        Journal? prior,
        Skill skill,
        IReadOnlyList<SensingAction> sensing,
        IReadOnlyDictionary<string, IReadOnlyList<PoseMeasure>>? poses = null)
    {
        Dictionary<string, IReadOnlyList<PoseMeasure>> taught = poses?.ToDictionary(
            each => each.Key, each => TaughtCatalogue.FilledFrom(prior, skill, new(each.Key) { Poses = each.Value })) ?? [];
        SkillHistory history = new(skill, sensing) { Poses = new(taught) { Outdates = false } };
        foreach (Rollout rollout in prior?.Rollouts.Where(rollout => rollout.Skill == skill.Name) ?? [])
        {
            history.Add(rollout, prior!.IsForgotten);
        }

        Dictionary<(StepKind, string), string?> latest = [];
        foreach (Step step in history.Evidence.Where(rollout => !rollout.IsRun).SelectMany(rollout => rollout.Steps))
        {
            latest[(step.Kind, step.Name)] = step.Version;
        }

        return [.. history.Screened.Rollouts.Where(rollout => rollout.Setup.Parts is null
            || rollout.Steps.All(step => step.Version == latest.GetValueOrDefault((step.Kind, step.Name))))];
    }
}
