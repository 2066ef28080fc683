namespace Knack;

/// <summary>A robot's answer to a sensing action: a recording to classify, or the state itself.</summary>
public readonly record struct Sensation
{
    /// <summary>An answer that Knack has to classify.</summary>
    public Sensation(Recording recording) => Recording = recording;

    /// <summary>An answer that names one of the states which the sensing action reports.</summary>
    public Sensation(string state) => State = state;

    /// <summary>The recording, if the answer is one.</summary>
    public Recording? Recording { get; }

    /// <summary>The state, if the answer names it.</summary>
    public string? State { get; }
}
