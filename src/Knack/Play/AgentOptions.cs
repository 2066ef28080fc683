namespace Knack;

/// <summary>How an <see cref="Agent"/> learns.</summary>
public sealed record AgentOptions
{
    /// <summary>
    /// The learner that plays. Reports and runs use the one that last played the skill, if it is this or built in.
    /// </summary>
    public LearnerKind Learner { get; init; } = Learners.Default;

    /// <summary>
    /// Fixes the learner's choices and a simulator's luck. Each rollout draws on this and on its own number only.
    /// </summary>
    public long Seed { get; init; }

    /// <summary>Whether the learner may move to a more interesting state before it tries the skill.</summary>
    public bool Boredom { get; init; } = true;

    /// <summary>Whether the learner may compose behaviours.</summary>
    public bool Creativity { get; init; } = true;

    /// <summary>The clock for the rollouts' dates and for the time budget.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;
}
