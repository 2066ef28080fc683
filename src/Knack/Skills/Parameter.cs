using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Knack.Common;
using Knack.Skills;

namespace Knack;

/// <summary>
/// An argument of a behaviour whose value Knack chooses. It never leaves its range. A skill's <see cref="Skill.Arguments"/> are
/// declared in the same way.
/// </summary>
/// <param name="Name">Its name in <see cref="Behaviour.Args"/>.</param>
/// <param name="Min">The smallest value that may be sent.</param>
/// <param name="Max">The largest value that may be sent.</param>
public sealed record Parameter(string Name, double Min, double Max)
{
    /// <summary>For a basic behaviour, the value that works in <see cref="Skill.WorksIn"/>, or null if none is known.</summary>
    public double? Taught { get; init; }

    /// <summary>A hint: the measure or argument that the right value follows, as <c>x</c> or <c>camera.x</c>.</summary>
    public string? Follows { get; init; }

    /// <summary>The distance between its values, counted from <see cref="Min"/>, or null if any number will do.</summary>
    public double? Step { get; init; }

    /// <summary>Whether ratios matter and not differences, as for a stiffness that may lie in any of several decades.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsLogarithmic { get; init; }

    /// <summary>The names among which it chooses, or null for a number. Its value is a place in this list, from 0.</summary>
    public IReadOnlyList<string>? Choices { get; init; }

    /// <summary>
    /// What is sent when nothing else is known or needed: the taught value, or else the first choice, or zero if the range has
    /// both signs, or the middle of the range on its scale.
    /// </summary>
    internal double Neutral => Taught ?? Nearest(this switch
    {
        { Choices: not null } or { Min: < 0, Max: > 0 } => 0,
        { IsLogarithmic: true } => Math.Sqrt(Min * Max),
        _ => (Min + Max) / 2,
    });

    /// <summary>The distance between its values, which is 1 for choices, or null if any number will do.</summary>
    internal double? Spacing => Choices is null ? Step : 1;

    /// <summary>The largest of its values. It is below <see cref="Max"/> if the steps do not end there.</summary>
    internal double Highest => Spacing is { } step ? Grid.AtOrBelow(Max, Min, step) : Max;

    /// <summary>Whether all its values are whole numbers.</summary>
    internal bool IsWhole => Spacing is { } step && double.IsInteger(step) && double.IsInteger(Min);

    /// <summary>Whether it is more than a number on an even scale.</summary>
    internal bool HasKind => Spacing is not null || IsLogarithmic;

    /// <summary>A parameter that chooses among names.</summary>
    public static Parameter OfChoices(string name, IReadOnlyList<string> choices) =>
        new(name, 0, choices.Count - 1) { Choices = choices };

    /// <summary>Whether the two are declared alike.</summary>
    public bool Equals(Parameter? other) => other is not null
        && (Name, Min, Max, Taught, Follows).Equals((other.Name, other.Min, other.Max, other.Taught, other.Follows))
        && (Step, IsLogarithmic).Equals((other.Step, other.IsLogarithmic))
        && (Choices ?? []).SequenceEqual(other.Choices ?? []);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Name, Min, Max);

    /// <summary>The one of its values that is nearest to a number.</summary>
    internal double Nearest(double value) =>
        Spacing is { } step ? Math.Clamp(Grid.Nearest(value, Min, step), Min, Highest) : Math.Clamp(value, Min, Max);

    /// <summary>The nearest of its values to the one that was chosen. If none was, it is neutral.</summary>
    internal double ChosenFrom(IReadOnlyDictionary<string, double>? chosen) =>
        chosen?.TryGetValue(Name, out double value) == true && double.IsFinite(value) ? Nearest(value) : Neutral;

    /// <summary>The value at a share of a range, on its scale. Each of its steps gets as wide a share.</summary>
    internal double Between(double min, double max, double share)
    {
        double margin = Spacing / 2 ?? 0;
        return Nearest(IsLogarithmic ? min * Math.Pow(max / min, share) : min - margin + share * (max - min + 2 * margin));
    }

    internal double Draw(Random random) => Between(Min, Highest, random.NextDouble());

    /// <summary>The name that one of its values stands for, or null if it is a number.</summary>
    internal string? ChoiceAt(double value) => Choices?[(int)Nearest(value)];

    /// <summary>The value of a choice, or null if it has no such choice.</summary>
    internal double? PlaceOf(string choice) => Choices?.ToList().IndexOf(choice) is >= 0 and int place ? place : null;

    /// <summary>One of its values as the robot gets it.</summary>
    internal JsonNode ToJson(double value) => Choices is null ? value : ChoiceJson.Of(ChoiceAt(value)!, Choices);
}
