using System.Collections.Immutable;
using Knack.Control;

namespace Knack.Dashboard;

/// <summary>Where play stands at one moment.</summary>
internal sealed record PlayView(Phase Phase)
{
    /// <summary>The skill that was last reset for.</summary>
    public string? Skill { get; init; }

    /// <summary>What the robot has been asked to do, and the name of it.</summary>
    public (string Verb, string Name)? Activity { get; init; }

    /// <summary>Whether the latest request was a reset.</summary>
    public bool IsResetting { get; init; }

    /// <summary>What play last told the person who resets.</summary>
    public PlayNotice? Notice { get; init; }

    public int Rollouts { get; init; }

    public int Recordings { get; init; }

    public OpenQuestion? Question { get; init; }

    /// <summary>Why play ended, if by a fault.</summary>
    public string? Fault { get; init; }

    /// <summary>What came of the stop with which play ended. Null if it ended without one, or in a simulator.</summary>
    public StopReport? Stop { get; init; }

    /// <summary>The last lines of the robot's log.</summary>
    public ImmutableList<string> Log { get; init; } = [];

    /// <summary>Whether this process has a play under way.</summary>
    public bool IsOurs => Phase is Phase.Playing or Phase.Pausing or Phase.Paused or Phase.Stopping;

    public bool IsRunning => IsOurs || Phase == Phase.Elsewhere;
}

/// <summary>An answer must quote the identifier, so that a late one cannot be taken for the next question's.</summary>
internal sealed record OpenQuestion(Question Question)
{
    public string Id { get; } = Guid.NewGuid().ToString("N");

    public TaskCompletionSource<string> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

internal enum Phase
{
    Idle,
    Playing,

    /// <summary>The rollout under way is being finished.</summary>
    Pausing,
    Paused,
    Stopping,
    Stopped,
    Finished,
    Faulted,

    /// <summary>Another process drives the robot.</summary>
    Elsewhere,
}
