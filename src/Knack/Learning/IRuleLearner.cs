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

    /// <summary>Whether the skill is well-trained and minimises its time, and more play is worth what it may save.</summary>
    bool MayGetQuicker => false;

    /// <summary>The state that the next rollout's reset is to prepare, or null for any start.</summary>
    string? WantedStart { get; }

    /// <summary>How the next rollout of a skill with <see cref="Skill.Undo"/> is to begin.</summary>
    /// <param name="cell">The cell that is to play it.</param>
    /// <param name="obstacle">Why it needs a reset in any case, or null if it could go on from the last one.</param>
    StartRequest NextStart(string? cell, ResetCause? obstacle) => StartRequest.Reset(obstacle, WantedStart);

    /// <summary>The readings and moves that make a start. They end by setting <see cref="RolloutInProgress.Made"/>.</summary>
    IEnumerable<Move> MakeStart(string? cell, RolloutInProgress making, Random random) => [];

    /// <summary>All that counts for and against a policy, or null if the learner decides without a judge.</summary>
    Judge? JudgeOf(RulePolicy policy) => null;
}
