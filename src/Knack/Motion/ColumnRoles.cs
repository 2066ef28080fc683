using System.Text.RegularExpressions;

namespace Knack;

/// <summary>Tells from a demonstration's header which columns are orientations and which are positions.</summary>
internal static partial class ColumnRoles
{
    private const double UnitTolerance = 0.01;

    /// <summary>
    /// Four names that differ only in w, x, y and z are a quaternion if they say so (qw, orientation.w) or have unit length.
    /// Numbered ones (q0 to q3) might be joints, so they always need unit length.
    /// </summary>
    public static List<QuaternionColumns> Orientations(TimeSeries series)
    {
        List<QuaternionColumns> found = [];
        foreach (string letters in (string[])["wxyz", "0123", "1234"])
        {
            foreach (int[] set in Families(series.Channels, letters))
            {
                QuaternionColumns columns = new(set[0], set[1], set[2], set[3]);
                bool named = letters == "wxyz" && QuaternionName().IsMatch(series.Channels[columns.W]);
                if (!found.Any(other => other.All.Intersect(set).Any()) && (named || HasUnitLength(series, columns)))
                {
                    found.Add(columns);
                }
            }
        }

        return found;
    }

    /// <summary>The first three columns that differ only in x, y and z and are no part of an orientation; or none.</summary>
    public static int[] Position(IReadOnlyList<string> channels, IReadOnlyList<QuaternionColumns> orientations) =>
        Families(channels, "xyz").Where(set => !orientations.Any(q => q.All.Intersect(set).Any()))
            .OrderBy(set => LoadName().IsMatch(channels[set[0]])).FirstOrDefault() ?? [];

    /// <summary>Whether the name is that of a quaternion's first part.</summary>
    public static bool IsQuaternionPart(string name) => QuaternionName().IsMatch(name) && name[^1] is 'w' or 'W';

    /// <summary>Whether the name is that of an Euler angle, which loggers wrap round at half a turn.</summary>
    public static bool IsEulerAngle(string name) => EulerName().IsMatch(name);

    private static IEnumerable<int[]> Families(IReadOnlyList<string> channels, string letters)
    {
        List<string> names = [.. channels.Select(name => name.ToLowerInvariant())];
        return from name in names
               from at in Enumerable.Range(0, name.Length)
               where name[at] == letters[0]
               let set = letters.Select(letter => names.IndexOf($"{name[..at]}{letter}{name[(at + 1)..]}")).ToArray()
               where !set.Contains(-1)
               select set;
    }

    private static bool HasUnitLength(TimeSeries series, QuaternionColumns columns)
    {
        double[] norms =
            [.. Enumerable.Range(0, series.Length).Select(row => columns.Read(series.Row(row)).Norm).Where(n => n > 0)];
        return norms.Length > 0 && norms.All(norm => Math.Abs(norm - 1) < UnitTolerance);
    }

    [GeneratedRegex(@"q[\W_]?w|quat|orient|rot", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex QuaternionName();

    [GeneratedRegex(@"^[ftmv]_?x|force|torque|wrench|vel", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LoadName();

    [GeneratedRegex(@"(^|[\W_])(roll|pitch|yaw|heading)($|[\W_])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex EulerName();
}
