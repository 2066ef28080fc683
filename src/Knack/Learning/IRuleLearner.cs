using Knack.Learning.Guided.Judging;
using Knack.Policies;

namespace Knack.Learning;

/// <summary>
/// A learner whose policies are rules, and which keeps its own account of what has changed since they were proven.
/// </summary>
internal interface IRuleLearner : ILearner
{
    /// <summary>The best known way. <see cref="ILearner.Policy"/> is the same as a table, if it fits one.</summary>
    RulePolicy Rules { get; }

    /// <summary>Whether the next rollout is to be a trial of written rules, and nothing else.</summary>
    bool TriesWrittenRules => false;

    /// <summary>The state that the next rollout's reset is to prepare, or null for any start.</summary>
    string? WantedStart { get; }

    /// <summary>All that counts for and against a policy, or null if the learner decides without a judge.</summary>
    Judge? JudgeOf(RulePolicy policy) => null;
}
