using Knack.Rollouts;

namespace Knack.Hierarchy;

/// <summary>The parts that a policy rests on and that have changed since play last used them.</summary>
internal sealed class PendingChanges(SkillHistory history, PartVersions versions, LearnerSetup setup)
{
    /// <summary>The rollouts after a change until a learner that knows nothing of changes is believed again.</summary>
    private const int RolloutsAfterChange = 20;

    /// <summary>Play does not wait longer than this for a changed behaviour whose state never comes up.</summary>
    private const int LongestWait = 200;

    private readonly Dictionary<(StepKind, string), (int LastOutdated, int LastCurrent)> uses = [];
    private int read;
    private int lastWithOtherParts;

    /// <summary>The sensing actions, behaviours, skills and check that a run can come to use.</summary>
    public static IEnumerable<(StepKind Kind, string Name)> PartsOf(ExecutableSkill skill) =>
    [
        .. skill.Policy.Sensing
            .Union(skill.Policy.Preparing.Append(skill.Skill.Basic.Name).SelectMany(name => skill.Guards[name])
                .Select(guard => guard.Sense?.Action.Name).OfType<string>())
            .Select(name => (StepKind.Sense, name)),
        .. skill.Policy.Preparing.Select(name => (StepKind.Behave, name)),
        (StepKind.Basic, skill.Skill.Basic.Name),
        (StepKind.Check, ""),
    ];

    /// <summary>A sentence for each part that has not been played as it is now.</summary>
    public IEnumerable<string> Sentences(ExecutableSkill skill) => PartsOf(skill).Where(IsUntried).Select(part => part.Kind switch
    {
        StepKind.Sense => $"The sensing action '{part.Name}' has other channels, fields, poses, recordings or another classifier",
        StepKind.Check when skill.Skill.Arguments.Count > 0 => "The skill's arguments or its check have changed",
        StepKind.Check => $"The check has changed, to '{skill.Skill.Success}' as it is now",
        _ when skill.Subskill(part.Name) is not null => $"The skill '{part.Name}', which it calls, has changed",
        _ => $"The behaviour '{part.Name}' has other arguments or ranges, another motion or new prohibitions",
    } + $", and has not been played since. Play it again: knack play {skill.Skill.Name}");

    /// <summary>Whether a verdict must wait for more play. A stuck skill waits after any change, which may be its cure.</summary>
    public bool AwaitPlay(ExecutableSkill skill, SkillStatus verdict)
    {
        CatchUp();
        return uses.Values.Any(use => use.LastOutdated > 0)
            && (verdict == SkillStatus.Stuck ? uses.Keys : PartsOf(skill)).Any(part =>
            uses.GetValueOrDefault(part).LastOutdated is > 0 and int last
            && (read - last < RolloutsAfterChange || (IsUntried(part) && read - lastWithOtherParts < LongestWait)));
    }

    private bool IsUntried((StepKind, string) part)
    {
        CatchUp();
        return uses.GetValueOrDefault(part) is var use && use.LastOutdated > use.LastCurrent;
    }

    private void CatchUp()
    {
        while (read < history.Evidence.Count)
        {
            Rollout rollout = history.Evidence[read++];
            if (rollout.IsRun && rollout.Setup.Parts != setup.Parts)
            {
                // The run of an older pin says nothing of whether today's parts have been played.
                continue;
            }

            lastWithOtherParts = rollout.Setup.Parts == setup.Parts ? lastWithOtherParts : read;
            for (int i = 0; (uses.Count > 0 || rollout.Setup.Parts != setup.Parts) && i < rollout.Steps.Count; i++)
            {
                Step step = rollout.Steps[i];
                (StepKind, string) part = (step.Kind, step.Kind == StepKind.Check ? "" : step.Name);
                (int outdated, int current) = uses.GetValueOrDefault(part);
                uses[part] = versions.IsOutdated(rollout, step) ? (read, current) : (outdated, read);
            }
        }
    }
}
