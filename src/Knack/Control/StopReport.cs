namespace Knack.Control;

/// <summary>What is known of a stop that was sent to a robot.</summary>
/// <param name="Result">How it went.</param>
/// <param name="Cause">If it failed, why the robot may still be moving.</param>
internal sealed record StopReport(StopResult Result, string? Cause = null)
{
    public static StopReport Confirmed { get; } = new(StopResult.Confirmed);

    public static StopReport Unconfirmed { get; } = new(StopResult.Unconfirmed);

    public static StopReport Failed(string cause) => new(StopResult.Failed, cause);
}

internal enum StopResult
{
    Confirmed,

    /// <summary>Nothing went visibly wrong, but the robot does not say whether it has halted.</summary>
    Unconfirmed,
    Failed,
}

/// <summary>A robot that can tell what came of its stop.</summary>
internal interface IReportsStops
{
    /// <summary>
    /// Null unless a stop was sent after the last request. It is final only once the robot has been disposed of, because a stop
    /// may take longer than Knack waits for it.
    /// </summary>
    StopReport? LastStop { get; }
}
