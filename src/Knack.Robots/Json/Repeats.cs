namespace Knack.Robots;

internal static class Repeats
{
    /// <summary>The first name that comes more than once, or null if none does.</summary>
    public static string? FirstRepeated(this IEnumerable<string> names) =>
        names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key;
}
