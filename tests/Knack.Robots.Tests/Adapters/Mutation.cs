using System.Text.RegularExpressions;

namespace Knack.Robots.Tests;

/// <summary>Damages JSON or flow-style YAML a token at a time, so that much of it still parses and reaches the readers.</summary>
internal static partial class Mutation
{
    private static readonly string[] Odd =
    [
        "null", "true", "false", "[]", "{}", "[[]]", "\"\"", "0", "-1", "2.5", "1e999", "NaN", "-Infinity",
        "\"\\ud800\"", "\"\\u0000\"",
        "99999999999999999999", "\"x\"", "[1,2]", "{\"a\":1}", "", ",", "]", "\"",
    ];

    public static string Of(string text, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0 && Token().Matches(text) is { Count: > 0 } tokens; edits--)
        {
            var token = tokens[random.Next(tokens.Count)];
            var replacement = random.Next(3) == 0 ? tokens[random.Next(tokens.Count)].Value : Odd[random.Next(Odd.Length)];
            text = text[..token.Index] + replacement + text[(token.Index + token.Length)..];
        }

        return text;
    }

    [GeneratedRegex("""(?<=[:,\[] ?)(\[[^\[\]]*\]|\{[^{}]*\})(?=,)|"[^"]*"|[\w./$-]+""")]
    private static partial Regex Token();
}
