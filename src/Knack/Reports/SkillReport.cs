namespace Knack;

/// <summary>What has been learnt of a skill, and what it cost.</summary>
public sealed class SkillReport
{
    internal SkillReport(Pupil pupil, Cost collection)
    {
        Cost cost = pupil.History.All.Aggregate(collection, (sum, rollout) => sum + Cost.Of(rollout.Steps));
        Name = pupil.Skill.Name;
        Learner = pupil.Setup.Name;
        Status = pupil.Status;
        Policy = pupil.Learner.Policy;
        Assessment = pupil.Learner.Assess();
        Rollouts = pupil.History.Evidence.Count;
        IgnoredRollouts = pupil.History.All.Count - Rollouts;
        (Actions, RobotTime, CollectionActions) = (cost.Actions, cost.Time, collection.Actions);
        Sensing = pupil.Task.Sensing;
        Warnings = [.. Caveats.Of(pupil, Assessment)];
    }

    /// <summary>The skill.</summary>
    public string Name { get; }

    /// <summary>The learner whose knowledge this is.</summary>
    public string Learner { get; }

    /// <summary>How far it has come.</summary>
    public SkillStatus Status { get; }

    /// <summary>The best known way.</summary>
    public Policy Policy { get; }

    /// <summary>The evidence for that way.</summary>
    public Assessment Assessment { get; }

    /// <summary>What to know before relying on the policy, in sentences for people.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The sensing actions that it can use, with their accuracies.</summary>
    public IReadOnlyList<SensingProfile> Sensing { get; }

    /// <summary>The rollouts that are learnt from.</summary>
    public int Rollouts { get; }

    /// <summary>The rollouts that are not: aborted, voided, forgotten, or played with another basic behaviour.</summary>
    public int IgnoredRollouts { get; }

    /// <summary>All robot actions spent on it, in any rollout and in collection.</summary>
    public int Actions { get; }

    /// <summary>The part of <see cref="Actions"/> that went into the haptic database.</summary>
    public int CollectionActions { get; }

    /// <summary>The robot time that those actions took.</summary>
    public TimeSpan RobotTime { get; }
}
