namespace Knack;

/// <summary>How to run a skill.</summary>
public sealed record RunOptions
{
    /// <summary>Whether to ask the robot for a fresh situation first.</summary>
    public bool Reset { get; init; }

    /// <summary>Whether to try the basic behaviour alone, with no sensing and no preparation, for comparison.</summary>
    public bool BasicOnly { get; init; }

    /// <summary>Fixes a simulator's luck.</summary>
    public long? Seed { get; init; }
}
