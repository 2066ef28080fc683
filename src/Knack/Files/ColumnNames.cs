using System.Text;
using System.Text.RegularExpressions;

namespace Knack;

/// <summary>What a column's name says about it.</summary>
internal static partial class ColumnNames
{
    private const string RosPrefix = "field.";
    private const string Units = "s|secs?|seconds?|ms|msecs?|millis|milliseconds?"
        + "|[uµμ]s|usecs?|micros|microseconds?|ns|nsecs?|nanos|nanosecs?|nanoseconds?";

    private static readonly int[] OtherCodePages = [1250, 1251, 1253, 1254, 1257, 850, 866, 932, 936, 949, 950, 10000];

    /// <summary>The name of a channel in a file without a header.</summary>
    public static string Unnamed(int index) => $"column-{index + 1}";

    /// <summary>A channel's name, without the prefix that <c>rostopic echo -p</c> or <see cref="AsText"/> gave it.</summary>
    public static string Channel(string name) => name is ['\'', '=' or '+' or '-' or '@', ..] ? name[1..]
        : name.StartsWith(RosPrefix, StringComparison.OrdinalIgnoreCase) && name.Length > RosPrefix.Length
            ? name[RosPrefix.Length..]
        : name;

    /// <summary>Keeps a spreadsheet from running the name as a formula.</summary>
    public static string AsText(string name) => name is ['=' or '+' or '-' or '@', ..] ? $"'{name}" : name;

    /// <summary>The same for all spellings of a name that differ in letter case, blanks, underscores or hyphens.</summary>
    public static string Key(string name)
    {
        StringBuilder key = new(name.Length);
        foreach (char letter in Channel(name.Trim()))
        {
            if (!char.IsWhiteSpace(letter) && letter is not ('_' or '\u200B') && (letter != '-' || key.Length == 0))
            {
                key.Append(char.ToLowerInvariant(letter));
            }
        }

        return key.ToString();
    }

    /// <summary>Whether two names differ only in that one ends in a unit in brackets, as <c>Fx [N]</c> does.</summary>
    public static bool DifferByUnit(string one, string other) =>
        Key(Unit().Replace(one, "")) == Key(other) || Key(one) == Key(Unit().Replace(other, ""));

    /// <summary>How the name reads from a file that was saved in another legacy code page than the assumed one.</summary>
    public static IEnumerable<string> Garbled(string name) => Ascii.IsValid(name) ? [] : OtherCodePages.Select(page =>
        TextFile.Legacy.GetString(CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(name)));

    /// <summary>Whether the name is one of a time column.</summary>
    public static bool IsTime(string name) => Time().IsMatch(name);

    /// <summary>Whether the name could be one of a time column, such as host_time or t.</summary>
    public static bool HintsAtTime(string name) => IsTime(name) || TimeWord().IsMatch(name);

    /// <summary>
    /// Whether the column describes the message rather than the robot: a second stamp, a sequence number, a frame.
    /// </summary>
    public static bool IsEnvelope(string name) => Envelope().IsMatch(name);

    /// <summary>Whether the name is one that row numbers go by.</summary>
    public static bool IsCounter(string name) => Counter().IsMatch(name);

    /// <summary>Whether the column holds the nanoseconds that belong to the whole seconds before it.</summary>
    public static bool IsNanosecondPart(string name) => NanosecondPart().IsMatch(name);

    /// <summary>How many units make a second, if the text ends in a unit of time.</summary>
    public static double? UnitsPerSecond(string text) => TimeUnit().Match(text).Groups["unit"].Value.ToLowerInvariant() switch
    {
        "" => null,
        ['s', ..] => 1,
        ['n', ..] => 1e9,
        ['m', 's', ..] or ['m', 'i', 'l', ..] => 1e3,
        _ => 1e6,
    };

    [GeneratedRegex(
        @"^[%_]*((field\.)?header[._/])?((elapsed|rel|relative|ros|sim|unix|epoch|wall|system|sample|date)[ _-]?)?"
        + "((t|times?|time[ _-]?stamps?|stamp|ts|elapsed|epoch|clock|zeit|temps|tiempo)"
        + $@"([ _./-]+(in )?({Units}|utc)| ?[\[(].*[\])])?"
        + $@"|(time|timestamp)({Units})|secs?|seconds|ms|millis|milliseconds|micros|microseconds|ns|nanoseconds)$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Time();

    [GeneratedRegex(@"(?<=\S)\s*[\[(][^\])0-9][^\])]*[\])]\s*$")]
    private static partial Regex Unit();

    [GeneratedRegex("time|stamp|zeit|clock|elapsed", RegexOptions.IgnoreCase)]
    private static partial Regex TimeWord();

    [GeneratedRegex($@"((^|[ _./\[(-]|time|stamp)(?<unit>{Units})[\])]?)(?<!^times|stamps)$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex TimeUnit();

    [GeneratedRegex(@"(^|[./]|header_)(seq|stamp([._/](n?secs?|nanosec))?|(child_)?frame_id)$|(^|\.)layout\.",
        RegexOptions.IgnoreCase)]
    private static partial Regex Envelope();

    [GeneratedRegex(@"^(|#|unnamed: ?0|index|idx|id|i|n|no\.?|nr\.?|row|line|sample|frame|step|count(er)?|sequence)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Counter();

    [GeneratedRegex(@"(^|[._/])(nsecs?|nanosecs?)$", RegexOptions.IgnoreCase)]
    private static partial Regex NanosecondPart();
}
