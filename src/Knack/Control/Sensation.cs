namespace Knack;

/// <summary>A robot's answer to a sensing action: a recording to classify, the state itself, or numbers.</summary>
public readonly record struct Sensation
{
    /// <summary>An answer that Knack has to classify.</summary>
    public Sensation(Recording recording) => Recording = recording;

    /// <summary>An answer that names one of the states which the sensing action reports.</summary>
    public Sensation(string state) => State = state;

    /// <summary>An answer with a number for each declared measure. Null is one that could not be measured.</summary>
    public Sensation(IReadOnlyDictionary<string, double?> measures) => Measures = measures;

    /// <summary>An answer with nothing but the declared poses. Null is one that could not be measured.</summary>
    public Sensation(IReadOnlyDictionary<string, MeasuredPose?> poses)
    {
        Measures = new Dictionary<string, double?>();
        Poses = poses;
    }

    /// <summary>The numbers by name, if the answer has them.</summary>
    public IReadOnlyDictionary<string, double?>? Measures { get; }

    /// <summary>The poses by name, beside the <see cref="Measures"/>. Null is one that could not be measured.</summary>
    public IReadOnlyDictionary<string, MeasuredPose?>? Poses { get; init; }

    /// <summary>The recording, if the answer is one.</summary>
    public Recording? Recording { get; }

    /// <summary>The state, if the answer names it.</summary>
    public string? State { get; }
}
