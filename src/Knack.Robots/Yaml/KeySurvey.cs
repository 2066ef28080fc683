namespace Knack.Robots.Yaml;

/// <summary>
/// Finds all unknown keys of a file with readers that stop at their first fault, so that the keys need no second list.
/// After each fault it mends its own copy of the file and reads again. A misspelt key gets the spelling that was meant, and
/// whatever else is at fault is left out.
/// </summary>
internal sealed class KeySurvey(YamlValue original)
{
    /// <summary>Bounds the time that a file full of faults can take.</summary>
    private const int MostMends = 200;

    private readonly List<InputException> found = [];
    private YamlValue root = original;
    private int mends;

    /// <summary>An error for each unknown key so far, in the file's order.</summary>
    public IEnumerable<InputException> Found => found.DistinctBy(error => error.Message).OrderBy(error => error.Line);

    /// <returns>What the reader makes of the mended file, or null if no mending helps.</returns>
    public T? Read<T>(Func<YamlValue, T> read)
        where T : class
    {
        for (; mends < MostMends; mends++)
        {
            try
            {
                return read(root);
            }
            catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
            {
                if (error.InnerException is not YamlFaultException fault || !TryMend(fault))
                {
                    return null;
                }
            }
        }

        return null;
    }

    /// <summary>A node without the faulty one. If it does not hold that, the very same node comes back.</summary>
    private static YamlValue Without(YamlValue node, YamlValue faulty)
    {
        if (node.Sequence is { } items)
        {
            List<YamlValue> kept = [.. items.Where(item => item != faulty).Select(item => Without(item, faulty))];
            return kept.SequenceEqual(items) ? node : new(node.File, node.Line) { Sequence = kept };
        }

        if (node.Mapping is { } entries)
        {
            List<(YamlValue Key, YamlValue Value)> kept =
            [
                .. entries.Where(entry => entry.Key != faulty && entry.Value != faulty)
                    .Select(entry => (entry.Key, Without(entry.Value, faulty))),
            ];
            return kept.SequenceEqual(entries) ? node : new(node.File, node.Line) { Mapping = kept };
        }

        return node;
    }

    /// <summary>A node in which one key is spelt otherwise. If that spelling is taken, the key is left out.</summary>
    private static YamlValue Respelt(YamlValue node, YamlValue key, string spelling)
    {
        if (node.Sequence is { } items)
        {
            List<YamlValue> mended = [.. items.Select(item => Respelt(item, key, spelling))];
            return mended.SequenceEqual(items) ? node : new(node.File, node.Line) { Sequence = mended };
        }

        if (node.Mapping is { } entries)
        {
            bool isTaken = entries.Any(entry => entry.Key.Scalar == spelling);
            YamlValue meant = new(key.File, key.Line) { Scalar = spelling };
            List<(YamlValue Key, YamlValue Value)> mended =
            [
                .. entries.Where(entry => entry.Key != key || !isTaken)
                    .Select(entry => (entry.Key == key ? meant : entry.Key, Respelt(entry.Value, key, spelling))),
            ];
            return mended.SequenceEqual(entries) ? node : new(node.File, node.Line) { Mapping = mended };
        }

        return node;
    }

    private bool TryMend(YamlFaultException fault)
    {
        YamlValue before = root;
        if (fault.UnknownKeys.Count == 0)
        {
            root = Without(root, fault.Node);
        }

        foreach (UnknownKey unknown in fault.UnknownKeys)
        {
            found.Add(unknown.Error);
            root = unknown.Meant is null ? Without(root, unknown.Key) : Respelt(root, unknown.Key, unknown.Meant);
        }

        return root != before;
    }
}
