namespace Knack;

/// <summary>A trial of an acceptance test that did not succeed.</summary>
public sealed class FailedTrial
{
    internal FailedTrial(Rollout rollout) => Rollout = rollout;

    /// <summary>The whole trial.</summary>
    public Rollout Rollout { get; }

    /// <summary>The readings before the first move, as the robot gave them: the last one of each sensing action.</summary>
    public IReadOnlyList<Step> Start => StartOf(Rollout);

    /// <summary>The named states among those readings, such as "closed, tail", or "any" if there are none.</summary>
    public string State => StateOf(Rollout);

    /// <summary>How it failed.</summary>
    public FailureKind Why => Rollout switch
    {
        { Tripped: true } => FailureKind.CutShort,
        { Declined: true } => FailureKind.Declined,
        _ => FailureKind.Missed,
    };

    internal static string StateOf(Rollout trial)
    {
        IEnumerable<Reading> named = StartOf(trial).Select(step => step.Reading!).Where(reading => reading.Measures is null);
        return string.Join(", ", named.Select(reading => reading.State).DefaultIfEmpty(SensingAction.AnyState));
    }

    private static List<Step> StartOf(Rollout trial) =>
        [.. trial.Opening.Where(step => step.Reading is not null).GroupBy(step => step.Name, (_, steps) => steps.Last())];
}

/// <summary>The ways in which a trial fails.</summary>
public enum FailureKind
{
    /// <summary>The basic behaviour ran, and the check said no.</summary>
    Missed,

    /// <summary>Knack would not go on: no rule had a way, a reading was unfamiliar or missing, or a move was forbidden.</summary>
    Declined,

    /// <summary>The robot cut a move short.</summary>
    CutShort,
}
