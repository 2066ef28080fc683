using Knack.Discovery;
using Knack.Hierarchy;
using Knack.Monitoring;
using Knack.Policies;
using Knack.Reports;
using Knack.Rollouts;

namespace Knack;

/// <summary>What has been learnt of a skill, and what it cost.</summary>
public sealed class SkillReport
{
    internal SkillReport(LearntSkill learnt, Cost collection, int collectionResets, UseReport? inUse, ReachedLimit? limit)
    {
        Cost cost = learnt.History.All.Aggregate(collection, (sum, rollout) => sum + Cost.Of(rollout.AllSteps));
        Name = learnt.Skill.Name;
        Learner = learnt.Setup.Name;
        Status = learnt.Status;
        (Policy, RulePolicy) = (learnt.Table, learnt.Policy);
        Rules = PolicyText.Lines(RulePolicy, learnt.Names);
        Changes = [.. learnt.Changes.Sentences(learnt.Executable)];
        List<MeasureFault> faults = MeasureFaults.Of(learnt);
        HasPolicy = learnt.HasPolicy;
        Assessment own = learnt.Learner.Assess();
        own = learnt.Skill.Undo is null ? own with { Origins = null } : own;
        own = Caveats.UnusedRules(learnt) is { } unused ? own with { RuleChanges = [unused] } : own;
        own = own with { Findings = [.. own.Findings, .. PoseFindings.Of(learnt.Senses)] };
        Assessment = own.Diagnosis is { } diagnosis ? own with { Diagnosis = MeasureFaults.Explain(diagnosis, faults) } : own;
        LackedReset = limit?.Refused is not null;
        if (limit is not null && (LackedReset || Status == SkillStatus.Learning))
        {
            Assessment = Assessment with { Diagnosis = LimitCause.AddTo(Assessment, learnt, limit) };
        }

        Proof = AcceptanceTest.Latest(learnt) is { } test ? new(test, learnt.Skill.TargetSuccess) : null;
        IReadOnlyList<Rollout> evidence = learnt.History.Screened.Rollouts;
        StartsCovered = Assessment.HasFigure
            ? StartCoverage.Of(TrialsOf(learnt, own), evidence, learnt.Task.Sensing, learnt.Skill.Arguments)
            : null;
        Rollouts = learnt.History.Evidence.Count;
        IgnoredRollouts = learnt.History.All.Count - Rollouts;
        (Actions, RobotTime, CollectionActions) = (cost.Actions, cost.Time, collection.Actions);
        Resets = collectionResets + learnt.History.All.Count(rollout => rollout.WasReset);
        Sensing = learnt.Task.Sensing;
        (InUse, Discovered) = (inUse, DiscoveryReport.Of(learnt));
        Warnings =
        [
            .. Changes, .. inUse?.Alarms.Select(alarm => alarm.Text) ?? [], .. Assessment.Warnings,
            .. Caveats.Of(learnt, Assessment, faults), .. DiscoveryReport.Warnings(learnt),
            .. faults.Where(fault => Status != SkillStatus.Stuck || !fault.CanStopLearning).Select(fault => fault.Text),
        ];
    }

    /// <summary>The skill.</summary>
    public string Name { get; }

    /// <summary>The learner whose knowledge this is.</summary>
    public string Learner { get; }

    /// <summary>How far it has come.</summary>
    public SkillStatus Status { get; }

    /// <summary>The best known way, if it senses once.</summary>
    public Policy Policy { get; }

    /// <summary>The best known way, whatever its form, as numbered rules for people.</summary>
    public IReadOnlyList<string> Rules { get; }

    /// <summary>The evidence for that way.</summary>
    public Assessment Assessment { get; }

    /// <summary>The latest acceptance test, or null if there is none, or the skill has been played or changed since.</summary>
    public Proof? Proof { get; }

    /// <summary>The starts that the evidence covers, in a sentence for people, or null if there is no trial.</summary>
    public string? StartsCovered { get; }

    /// <summary>How its recorded runs have fared, or null if there are none. If it is pinned, they are the pin's.</summary>
    public UseReport? InUse { get; }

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

    /// <summary>The part of <see cref="Actions"/> that were resets, in any rollout and in collection.</summary>
    public int Resets { get; }

    /// <summary>The robot time that all the actions took.</summary>
    public TimeSpan RobotTime { get; }

    internal RulePolicy RulePolicy { get; }

    /// <summary>Whether the latest play left it unfinished at <see cref="PlayOptions.MaxResets"/>.</summary>
    internal bool LackedReset { get; }

    /// <summary>Whether there is a policy to run, from play or from written rules.</summary>
    internal bool HasPolicy { get; }

    /// <summary>The states and measures that were found in the recordings.</summary>
    internal IReadOnlyList<Discovered> Discovered { get; }

    /// <summary>The pin that runs follow instead, if there is one.</summary>
    internal PinReport? Pin { get; init; }

    /// <summary>Those warnings that are about parts which have changed since play last used them.</summary>
    internal IReadOnlyList<string> Changes { get; }

    private static IReadOnlyList<Rollout> TrialsOf(LearntSkill learnt, Assessment assessment) =>
        assessment.Trials ?? [.. learnt.History.Screened.Rollouts.Where(rollout => Trials.Followed(rollout, learnt.Policy))];
}
