namespace Knack;

/// <summary>How to run a skill.</summary>
public sealed record RunOptions
{
    /// <summary>A value for each of the skill's <see cref="Skill.Arguments"/>. A wrong one is refused before any move.</summary>
    public IReadOnlyDictionary<string, ArgumentValue> Arguments { get; init; } = Skills.SkillArguments.None;

    /// <summary>Whether to ask the robot for a fresh situation first.</summary>
    public bool Reset { get; init; }

    /// <summary>Whether to try the basic behaviour alone, with no sensing and no preparation, for comparison.</summary>
    public bool BasicOnly { get; init; }

    /// <summary>
    /// Whether the hand holds the object as the run begins. If null, it does if the agent's last rollout or run left it so.
    /// </summary>
    public bool? Holding { get; init; }

    /// <summary>Whether to store the run, so that it counts as evidence.</summary>
    public bool Record { get; init; }

    /// <summary>Fixes a simulator's luck.</summary>
    public long? Seed { get; init; }
}
