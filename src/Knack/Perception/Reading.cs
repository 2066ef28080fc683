namespace Knack;

/// <summary>The perceptual state that a sensing action found.</summary>
/// <param name="State">The most likely state.</param>
public sealed record Reading(string State)
{
    /// <summary>The state of a reading that tells no states apart.</summary>
    internal const string AnyState = "any";

    /// <summary>The estimated chance that <see cref="State"/> is right, from 0 to 1.</summary>
    public double Confidence { get; init; } = 1;

    /// <summary>
    /// Why the recording is unlike those in the haptic database, or why a number is not believed. Otherwise null.
    /// </summary>
    public string? Unfamiliarity { get; init; }

    /// <summary>Whether the recording is like those in the haptic database, or the numbers are believed.</summary>
    public bool Familiar => Unfamiliarity is null;

    /// <summary>
    /// The numbers of a sensing action that measures, with NaN for one that it could not. Its state is <c>any</c>.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Measures { get; init; }

    /// <summary>
    /// The poses as the robot gave them, with null for one that it could not measure. Their positions and turns are among the
    /// <see cref="Measures"/>.
    /// </summary>
    public IReadOnlyDictionary<string, MeasuredPose?>? Poses { get; init; }

    /// <summary>The numbers as the robot gave them, if some of them are wild and have been set aside.</summary>
    internal IReadOnlyDictionary<string, double>? Given { get; init; }

    internal bool IsWild => Given is not null;

    /// <summary>Whether it was to give numbers, and gave none.</summary>
    internal bool IsEmpty => Measures?.Values.All(double.IsNaN) == true;

    /// <summary>The same with its wild numbers put back, as the journal keeps it.</summary>
    internal Reading AsGiven => Given is null ? this : this with { Measures = Given, Given = null };

    internal double Number(string measure) => Measures?.GetValueOrDefault(measure, double.NaN) ?? double.NaN;
}
