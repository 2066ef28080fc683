using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Knack.Skills;

/// <summary>How a choice is sent to the robot.</summary>
internal static partial class ChoiceJson
{
    /// <summary>A list of numbers gives numbers, and one of true and false gives those. Any other gives text.</summary>
    public static JsonNode Of(string choice, IReadOnlyList<string> all)
    {
        bool isLiteral = all.All(Number().IsMatch) || all.All(each => each is "true" or "false");
        return isLiteral && all.Count > 0 ? JsonNode.Parse(choice)! : choice;
    }

    [GeneratedRegex(@"\A-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][+-]?[0-9]{1,2})?\z")]
    private static partial Regex Number();
}
