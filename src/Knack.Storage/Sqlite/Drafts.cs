using System.Text.RegularExpressions;

namespace Knack.Storage;

/// <summary>The files in which a new store or a backup is made, before it gets its name.</summary>
internal static partial class Drafts
{
    public static string NewPath(string store) => $"{store}-new-{Guid.NewGuid():N}";

    /// <summary>
    /// Removes the drafts that killed processes left. Call it only once the store exists in the latest format. A process that is
    /// still writing a draft then has lost the race, and would discard it anyway.
    /// </summary>
    public static void Sweep(string store)
    {
        FileInfo file = new(store);
        try
        {
            foreach (FileInfo draft in file.Directory!.GetFiles($"{file.Name}-new-*"))
            {
                if (Ending().IsMatch(draft.Name))
                {
                    draft.Delete();
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // They take up room, but do no harm. The next writer tries again.
        }
    }

    [GeneratedRegex(@"-new-[0-9a-f]{32}(-journal|-wal|-shm)?\z")]
    private static partial Regex Ending();
}
