namespace Knack.Storage;

/// <summary>
/// The sole right, within a project's folder, to drive a cell's robot. It is a lock on a file, which the system frees however the
/// holder ends. A driver that names no cell might mean any robot of the folder, so it and the named ones keep each other out.
/// </summary>
/// <param name="store">The path that the lock files' names begin with.</param>
internal sealed class DriverLock(string store) : IDisposable
{
    /// <summary>
    /// A reader that looks at the lock holds it for a moment, so a refusal is believed only after about a second.
    /// </summary>
    public const int Tries = 20;

    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    private readonly List<FileStream> held = [];

    public bool IsMine => held.Count > 0;

    /// <summary>Whether anyone, this process included, holds the lock of a cell. The cell without a name is "".</summary>
    public bool IsHeld(string cell) => IsLocked(PathOf(cell));

    /// <summary>Whether <see cref="Take"/> would be refused now.</summary>
    public bool Bars(string cell) => IsHeld("") || (cell != "" ? IsHeld(cell) : NamedLocks().Any(IsLocked));

    /// <exception cref="InputException">Another process has it.</exception>
    public void Take(string cell)
    {
        for (int tried = 1; !IsMine; tried++)
        {
            string path = PathOf("");
            try
            {
                held.Add(new(path, FileMode.OpenOrCreate, FileAccess.Read, cell == "" ? FileShare.None : FileShare.Read));
                if (cell != "")
                {
                    held.Add(new(path = PathOf(cell), FileMode.OpenOrCreate, FileAccess.Read, FileShare.None));
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                Dispose();
                if (error is not IOException || !File.Exists(path))
                {
                    throw new IOException(
                        $"{path}: The robot is driven only under this lock, which cannot be made. {error.Message}", error);
                }

                if (tried == Tries)
                {
                    throw Taken(path == PathOf("") ? "" : cell, store, error);
                }

                Thread.Sleep(Pause);
            }
        }
    }

    public void Dispose()
    {
        held.ForEach(file => file.Dispose());
        held.Clear();
    }

    public static InputException Taken(string cell, string store, Exception? inner = null) => new(
        $"Another Knack is already driving {(cell == "" ? "this project's robot" : $"the cell '{cell}'")}. "
        + "Wait for it or stop it; show, history and serve work meanwhile. "
        + "Different robots work side by side if each has its own project folder and --cell name.",
        store, inner: inner);

    private static bool IsLocked(string path)
    {
        try
        {
            if (File.Exists(path))
            {
                File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            }

            return false;
        }
        catch (IOException)
        {
            return true;
        }
    }

    private string PathOf(string cell) => cell == "" ? $"{store}-lock" : $"{store}-lock-{cell}";

    private IEnumerable<string> NamedLocks() => new FileInfo(PathOf("*")) is { Directory: { Exists: true } folder } pattern
        ? Directory.EnumerateFiles(folder.FullName, pattern.Name)
        : [];
}
