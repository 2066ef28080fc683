namespace Knack.Plausibility;

/// <summary>One number that play has read.</summary>
/// <param name="Value">The number.</param>
/// <param name="Look">All numbers of that measure between the same two moves, this one included.</param>
/// <param name="Occasion">When it was read.</param>
/// <param name="IsEarly">Whether it was read while play had met only a few starts.</param>
internal readonly record struct Sighting(double Value, IReadOnlyList<double> Look, Occasion Occasion, bool IsEarly);

/// <summary>The points of a rollout at which a number is read.</summary>
internal enum Occasion
{
    /// <summary>After an ordinary reset.</summary>
    Start,

    /// <summary>After a reset that was asked for the situation in which the skill works.</summary>
    Taught,

    /// <summary>After a move.</summary>
    Effect,
}
