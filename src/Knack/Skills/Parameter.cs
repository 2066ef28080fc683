namespace Knack;

/// <summary>An argument of a behaviour whose value Knack chooses. It never leaves its range.</summary>
/// <param name="Name">Its name in <see cref="Behaviour.Args"/>.</param>
/// <param name="Min">The smallest value that may be sent.</param>
/// <param name="Max">The largest value that may be sent.</param>
public sealed record Parameter(string Name, double Min, double Max)
{
    /// <summary>For a basic behaviour, the value that works in <see cref="Skill.WorksIn"/>, or null if none is known.</summary>
    public double? Taught { get; init; }

    /// <summary>A hint: the measure that the right value follows, as <c>x</c> or <c>camera.x</c>.</summary>
    public string? Follows { get; init; }

    /// <summary>
    /// What is sent when nothing else is known or needed: the taught value, or else zero if the range has both signs, or else
    /// the middle.
    /// </summary>
    internal double Neutral => Taught ?? (Min < 0 && Max > 0 ? 0 : (Min + Max) / 2);
}
