namespace Knack;

/// <summary>What is known of a sensing action, for one skill, before play.</summary>
/// <param name="Name">The sensing action.</param>
/// <param name="States">Its perceptual states.</param>
/// <param name="Accuracy">Its cross-validated accuracy: 1 if it reports states, and 0.5 for <c>none</c>.</param>
public sealed record SensingProfile(string Name, IReadOnlyList<string> States, double Accuracy)
{
    /// <summary>Whether it can run while the hand holds the object.</summary>
    public bool SuitsGrasp { get; init; }

    /// <summary>Cross-validation's counts by true state and then by state read, or null if it reports states.</summary>
    public IReadOnlyList<IReadOnlyList<int>>? Confusion { get; init; }

    /// <summary>
    /// The numbers that it answers with, or null if it finds states. With numbers, its one state is <c>any</c>.
    /// </summary>
    public IReadOnlyList<Measure>? Measures { get; init; }

    internal static SensingProfile None { get; } =
        new(SensingAction.None.Name, [SensingAction.AnyState], 0.5) { SuitsGrasp = true };

    /// <inheritdoc cref="Policies.ArgumentSource"/>
    internal bool IsArgument => Policies.ArgumentSource.Is(Name);

    internal bool IsNone => Name == SensingAction.None.Name;
}
