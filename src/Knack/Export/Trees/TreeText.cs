using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Knack.Common;

namespace Knack.Export;

/// <summary>Turns users' names into text that BehaviorTree.CPP takes literally. Most names stay as they are.</summary>
internal static partial class TreeText
{
    /// <summary>A Switch node takes numbers within the precision of a float for equal.</summary>
    private const double SwitchTolerance = 1.2e-7;

    private const int LongestId = 80;

    /// <summary>A port's value, with %XX for what XML cannot hold and for what would refer to the blackboard.</summary>
    public static string Port(string name) => MisreadInPort().Replace(name, Escape);

    /// <summary>
    /// A label for each state that a Switch node can tell from the others. It compares numbers by value, so that 1 matches 01,
    /// and some versions read only as far as the number goes.
    /// </summary>
    public static string[] Labels(IReadOnlyList<string> states)
    {
        List<(double Whole, double Real)> taken = [];
        return [.. states.Select(state =>
        {
            string label = Port(state).Replace(";", "%3B", StringComparison.Ordinal);
            if (LeadingNumber().Match(label) is not { Success: true } number)
            {
                return label;
            }

            (double whole, double real) = (Parse(number.Groups["whole"].Value), Parse(number.Value));
            bool clashes = taken.Exists(other => other.Whole == whole || Math.Abs(other.Real - real) <= SwitchTolerance);
            taken.Add((whole, real));
            return clashes ? $"%{(int)label[0]:X2}{label[1..]}" : label;
        })];
    }

    /// <summary>
    /// A tree's ID. It ends in a digest of the content, if that is given, or else of a name that had to be changed. The prefix
    /// keeps it apart from <c>Root</c> and from nodes' names.
    /// </summary>
    public static string Id(string prefix, string name, string? content = null)
    {
        string plain = NotInId().Replace(name[..Math.Min(name.Length, LongestId)], "_");
        return content is null && plain == name ? $"{prefix}_{plain}" : $"{prefix}_{plain}_{Digest.Of(content ?? name)}";
    }

    /// <summary>The port of an argument: its name, unless the library refuses that or the tree needs it.</summary>
    public static string ArgumentPort(string name) =>
        FreePort().IsMatch(name) && name.Length <= LongestId ? name : Id("argument", name);

    private static string Escape(Match odd) => string.Concat(Encoding.UTF8.GetBytes(odd.Value).Select(part => $"%{part:X2}"));

    private static double Parse(string number) =>
        double.TryParse(number, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    [GeneratedRegex(@"[\p{Cc}\uFFFE\uFFFF]|%(?=[0-9A-Fa-f]{2})|^[ {]|[ }]\z|^=\z")]
    private static partial Regex MisreadInPort();

    [GeneratedRegex(@"^(?=[-+]?\.?[0-9])(?<whole>[-+]?[0-9]*)(\.[0-9]*)?([eE][-+]?[0-9]+)?")]
    private static partial Regex LeadingNumber();

    [GeneratedRegex(@"\A(?!(ID|name|holding|state|sure|value|known)\z|argument_|(?i:xml))[A-Za-z][A-Za-z0-9_-]*\z")]
    private static partial Regex FreePort();

    [GeneratedRegex("[^A-Za-z0-9_-]")]
    private static partial Regex NotInId();
}
