using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>Where a check's score stands in a message or reply.</summary>
/// <param name="Field">The place.</param>
/// <param name="IsNegated">Whether the field holds a distance or an error, for which less is better.</param>
internal sealed record ScoreField(FieldPath Field, bool IsNegated)
{
    /// <summary>A path, with a minus before it if the field is to be negated.</summary>
    public static ScoreField Parse(string text) => new(new(text.TrimStart('-', ' ')), text.StartsWith('-'));

    /// <summary>The score, or null if there is none this time: NaN, an infinity, or too short a list.</summary>
    /// <exception cref="WrongAnswerException">The message has no such number.</exception>
    public double? Read(Response response)
    {
        JsonElement message = response.Values;
        if (Field.IsPastEndOfList(message))
        {
            return null;
        }

        if (Field.Find(message) is not { ValueKind: JsonValueKind.Number or JsonValueKind.Null } value)
        {
            throw Field.Missing(response.Source, "number for the score", message);
        }

        return IsNegated ? 0 - value.AsNumber() : value.AsNumber();
    }
}
