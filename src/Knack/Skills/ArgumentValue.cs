using System.Globalization;
using System.Text.Json.Nodes;

namespace Knack;

/// <summary>The value of one of a skill's <see cref="Skill.Arguments"/>: a number, or the name of a choice.</summary>
public readonly record struct ArgumentValue
{
    /// <summary>A number.</summary>
    public ArgumentValue(double number) => Number = number;

    /// <summary>A choice, or a number as it was typed.</summary>
    public ArgumentValue(string choice) => (Number, Choice) = (double.NaN, choice);

    /// <summary>The number, or NaN for a choice.</summary>
    public double Number { get; }

    /// <summary>The choice, or null for a number.</summary>
    public string? Choice { get; }

    /// <summary>Its declaration, once it has been held against that. It decides how the value is sent.</summary>
    internal Parameter? Declared { get; init; }

    /// <summary>A number.</summary>
    public static implicit operator ArgumentValue(double number) => new(number);

    /// <summary>A choice, or a number as it was typed.</summary>
    public static implicit operator ArgumentValue(string choice) => new(choice);

    /// <summary>Whether the two are the same number or choice.</summary>
    public bool Equals(ArgumentValue other) => Number.Equals(other.Number) && Choice == other.Choice;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Number, Choice);

    /// <summary>The choice, or the number with every digit.</summary>
    public override string ToString() => Choice ?? Number.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>As the robot gets it. Only a count looks like an integer, since Python and ROS tell the two apart.</summary>
    internal JsonNode ToJson()
    {
        if (Choice is not null)
        {
            return Skills.ChoiceJson.Of(Choice, Declared?.Choices ?? []);
        }

        bool hasFraction = ToString().AsSpan().ContainsAny('.', 'E');
        return hasFraction || Declared is { IsWhole: true } ? Number : JsonNode.Parse($"{this}.0")!;
    }
}
