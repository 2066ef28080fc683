using Knack.Haptics;
using Knack.Hierarchy;
using Knack.Learning;

namespace Knack.Reports;

/// <summary>All that pages and commands know of a skill: its report, and what the charts are drawn from.</summary>
internal sealed class SkillView(LearntSkill learnt, Func<SkillReport> report)
{
    public string Name => Skill.Name;

    public Skill Skill => learnt.Skill;

    public SkillReport Report => field ??= report();

    public IReadOnlyList<Rollout> Rollouts => learnt.History.All;

    /// <summary>The rollouts that are learnt from.</summary>
    public IReadOnlyList<Rollout> Evidence => learnt.History.Screened.Rollouts;

    public IReadOnlyList<Sense> Senses => learnt.Senses;

    public bool IsPlayed => Evidence.Count > 0;

    public bool MayCompose => learnt.Setup.Creativity;

    /// <summary>Whether its learner is the paper's, which chooses by the weights of a clip network.</summary>
    public bool HasClipNetwork => learnt.Learner is not IRuleLearner;

    /// <summary>Null before the first rollout. It can take a model to be fitted, so the overview does without.</summary>
    public MemoryView? Memory => field ??= IsPlayed ? (learnt.Learner as IInspectable)?.Inspect() : null;

    /// <summary>The behaviours and skills that the best known way runs.</summary>
    public IReadOnlyList<string> Used => IsPlayed ? Report.RulePolicy.Preparing : [];

    /// <summary>The sensing actions that it reads.</summary>
    public IReadOnlyList<string> Read => IsPlayed ? Report.RulePolicy.Sensing : [];

    /// <summary>The parameters of one of its behaviours, or the arguments of a skill that it may call.</summary>
    public IReadOnlyList<Parameter> ParametersOf(string behaviour) =>
        learnt.Task.Behaviours.Append(Skill.Basic).FirstOrDefault(each => each.Name == behaviour)?.Parameters ?? [];
}
