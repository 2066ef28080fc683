using System.Globalization;

namespace Knack.Robots;

/// <summary>
/// Remembers what a process has started, because one in a session of its own can be found only while its parent lives.
/// Only Linux tells; elsewhere there are none.
/// </summary>
internal sealed class Descendants(int root)
{
    /// <summary>The place of the start time in /proc/ID/stat, counted from the field after the name.</summary>
    private const int StartField = 19;

    private readonly string rootStart = StartOf(root);

    /// <summary>The start time tells a process from a later one that was given the same id.</summary>
    private volatile Dictionary<int, string> starts = [];

    /// <summary>Looks again, and returns the ids of all that were ever seen and still exist.</summary>
    public List<int> Update()
    {
        Dictionary<int, string> found = starts.Where(known => StartOf(known.Key) == known.Value).ToDictionary();
        Stack<int> parents = new(StartOf(root) == rootStart ? [root, .. found.Keys] : found.Keys);
        while (parents.TryPop(out int parent))
        {
            foreach (int child in ChildrenOf(parent))
            {
                if (StartOf(child) is { Length: > 0 } start && found.TryAdd(child, start))
                {
                    parents.Push(child);
                }
            }
        }

        starts = found;
        return [.. found.Keys];
    }

    private static string StartOf(int id) =>
        Read(() => File.ReadAllText($"/proc/{id}/stat")).Split(") ")[^1].Split(' ').ElementAtOrDefault(StartField) ?? "";

    private static IEnumerable<int> ChildrenOf(int id) =>
        Read(() => string.Concat(Directory.GetDirectories($"/proc/{id}/task").Select(
            thread => Read(() => File.ReadAllText(Path.Combine(thread, "children"))))))
        .Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(child => int.Parse(child, CultureInfo.InvariantCulture));

    /// <summary>A process or thread may end at any moment, and then has nothing to tell.</summary>
    private static string Read(Func<string> read)
    {
        try
        {
            return OperatingSystem.IsLinux() ? read() : "";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
