using System.Text.RegularExpressions;
using Knack.Common;

namespace Knack.Poses;

/// <summary>
/// Notices plain measures that are parts of a quaternion. Each orientation then has two sets of numbers, and none of them is an
/// angle that a move shifts.
/// </summary>
internal static partial class QuaternionSigns
{
    /// <summary>The squares of a quaternion's parts add up to 1 within this, even if they come with two decimals.</summary>
    private const double Slack = 0.02;

    /// <summary>Without telling names, it takes so many readings.</summary>
    private const int FewestReadings = 12;

    /// <summary>Two parts, at least, have to vary by this much. Otherwise a constant 1 would do.</summary>
    private const double LeastSpread = 0.1;

    /// <summary>The parts of a quaternion, of which two are enough for a turn about one axis.</summary>
    private const int FewestParts = 2, MostParts = 4;

    /// <summary>Readings whose dot product is below minus this lie within 16° of each other, with opposite signs.</summary>
    private const double Opposite = 0.99;

    /// <summary>The finding and its cure, or null if no measures look like a quaternion by their names or their values.</summary>
    public static string? Warning(SensingAction action, IReadOnlyList<Reading> readings)
    {
        if (PartsOf(action, readings) is not { } parts)
        {
            return null;
        }

        string harm = Flips(parts, readings)
            ? "They come with either sign, so one orientation reads in two ways."
            : "Its sign may flip, and its parts are no angles, so play learns slowly or not at all.";
        return $"{Words.List(parts)} of '{action.Name}' look like a quaternion. {harm} "
            + "Declare one measure with 'type: pose' in their place, and answer it as [x, y, z, qx, qy, qz, qw].";
    }

    /// <summary>Whether such measures have shown one orientation with both signs.</summary>
    public static bool Flips(SensingAction action, IReadOnlyList<Reading> readings) =>
        PartsOf(action, readings) is { } parts && Flips(parts, readings);

    /// <summary>Such as qw, q_w, part_qw, quat.w, orientation_w and rotW.</summary>
    [GeneratedRegex(
        @"^(?<stem>(.*[_.\- ])?(q|quat|quaternion|orientation|ori|rot|rotation)[_.\-]?)(?<part>[xyzw])\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex PartName();

    private static List<string>? PartsOf(SensingAction action, IReadOnlyList<Reading> readings)
    {
        List<string> plain = [.. action.PlainMeasures.Where(measure => measure.Period is null).Select(measure => measure.Name)];
        return ByName(plain).FirstOrDefault(parts => IsWithinUnit(parts, readings))
            ?? Neighbours(plain).FirstOrDefault(parts => IsUnit(parts, readings));
    }

    /// <summary>A real part is what tells a quaternion from three angles.</summary>
    private static IEnumerable<List<string>> ByName(List<string> names) =>
        from match in names.Select(name => PartName().Match(name))
        where match.Success
        group match by match.Groups["stem"].Value into parts
        where parts.Count() >= FewestParts && parts.Any(part => part.Groups["part"].Value is "w" or "W")
        select parts.Select(part => part.Value).ToList();

    /// <summary>
    /// Each four measures that are declared next to each other. Fewer with other names are as likely a direction, or a sine and
    /// a cosine.
    /// </summary>
    private static IEnumerable<List<string>> Neighbours(List<string> names) =>
        Enumerable.Range(0, Math.Max(0, names.Count - MostParts + 1)).Select(first => names.GetRange(first, MostParts));

    private static List<double[]> ValuesOf(List<string> parts, IReadOnlyList<Reading> readings) =>
    [
        .. readings.Select(reading => parts.Select(reading.Number).ToArray())
            .Where(values => values.All(double.IsFinite) && values.Any(value => value != 0)),
    ];

    private static double Dot(double[] one, double[] other) => one.Zip(other, (a, b) => a * b).Sum();

    private static bool IsWithinUnit(List<string> parts, IReadOnlyList<Reading> readings) =>
        ValuesOf(parts, readings).TrueForAll(values => Dot(values, values) <= 1 + Slack);

    /// <summary>Numbers that are only ever whole, or never negative, are flags or shares.</summary>
    private static bool IsUnit(List<string> parts, IReadOnlyList<Reading> readings)
    {
        List<double[]> all = ValuesOf(parts, readings);
        double SpreadOf(int part) => all.Max(values => values[part]) - all.Min(values => values[part]);
        return all.Count >= FewestReadings
            && all.TrueForAll(values => Math.Abs(Dot(values, values) - 1) <= Slack)
            && all.Exists(values => values.Any(value => value < 0 && !double.IsInteger(value)))
            && Enumerable.Range(0, parts.Count).Count(part => SpreadOf(part) >= LeastSpread) >= FewestParts;
    }

    /// <summary>Parts with one sign meet their opposites too, but only at a half turn, where the real part is near 0.</summary>
    private static bool Flips(List<string> parts, IReadOnlyList<Reading> readings)
    {
        List<double[]> all = ValuesOf(parts, readings);
        int opposed = all.Count(one => all.Exists(other => Dot(one, other) < -Opposite));
        return all.Count >= FewestReadings && 2 * opposed > all.Count;
    }
}
