namespace Knack.Common;

/// <summary>Finds the name that a mistyped one was meant to be.</summary>
internal static class Spelling
{
    private const int LongestCompared = 100;
    private const int MostListed = 16;

    /// <summary>A sentence to follow "there is no such name": the nearest known name, or else the known ones.</summary>
    public static string Suggest(string typed, IEnumerable<string> known)
    {
        List<string> names = [.. known];
        if (names.Count == 0)
        {
            return "None is defined.";
        }

        return Nearest(typed, names) is { } nearest
            ? $"Did you mean '{nearest}'?"
            : $"Use one of: {string.Join(", ", names.Take(MostListed))}{(names.Count > MostListed ? ", ..." : ".")}";
    }

    /// <summary>The known name that was probably meant, or null if none is near enough.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        string lower = typed[..Math.Min(typed.Length, LongestCompared)].ToLowerInvariant();
        string? nearest = known.MinBy(name => Distance(lower, name.ToLowerInvariant()));
        int mostEdits = Math.Max(1, (lower.Length + 1) / 3);
        return nearest is not null && Distance(lower, nearest.ToLowerInvariant()) <= mostEdits ? nearest : null;
    }

    /// <summary>Edits between two words: insertions, deletions, substitutions and swaps of neighbours.</summary>
    public static int Distance(string a, string b)
    {
        int[,] d = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                d[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1, d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
                }
            }
        }

        return d[a.Length, b.Length];
    }
}
