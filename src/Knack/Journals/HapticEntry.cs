using Knack.Rollouts;

namespace Knack.Journals;

/// <summary>
/// A recording of the haptic database, which a store reads only when it is needed, and what it cost to collect.
/// </summary>
internal sealed record HapticEntry(string Skill, string Sensing, string State, Lazy<Recording> Recording, Cost Cost)
{
    /// <summary>The resets among its actions, or null if it was imported, or stored before they were counted.</summary>
    public int? Resets { get; init; }

    public bool Imported => Cost.Actions == 0;

    public LabelledRecording Labelled => new(State, Recording.Value);
}
