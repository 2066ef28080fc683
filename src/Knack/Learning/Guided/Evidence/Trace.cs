namespace Knack.Guided;

/// <summary>A rollout as one sensing action saw it.</summary>
/// <param name="Serial">Its place among the rollouts that the learner has taken in.</param>
/// <param name="Events">Its readings and behaviours, in order.</param>
/// <param name="Ending">How it ended.</param>
/// <param name="Experiment">
/// Its first reading and its behaviours, which it shares with its repeats whatever their outcome.
/// </param>
internal sealed record Trace(int Serial, TraceEvent[] Events, Ending Ending, Route Experiment);

/// <summary>A reading or a behaviour, by its index in the task.</summary>
internal readonly record struct TraceEvent(int Behaviour)
{
    /// <summary>A behaviour that the task no longer has.</summary>
    public static TraceEvent Unknown => new(int.MaxValue);

    /// <summary>Whether it is an unfamiliar reading after a behaviour, which may have led to none of the named states.</summary>
    public bool IsStrange { get; init; }

    public bool IsReading => Behaviour < 0;

    public bool IsUnknown => this == Unknown;

    public int Reading => ~Behaviour;

    public static TraceEvent OfReading(int reading) => new(~reading);
}

internal enum Ending
{
    Success,
    Failure,

    /// <summary>The last behaviour was cut short or forbidden, so the basic behaviour was not tried.</summary>
    Cut,

    /// <summary>The rollout is still going on.</summary>
    Open,
}
