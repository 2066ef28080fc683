namespace Knack.Storage;

/// <summary>
/// The sole right to drive a project's robot. It is a lock on a file, which the system frees however the holder ends.
/// </summary>
internal sealed class DriverLock(string store) : IDisposable
{
    /// <summary>
    /// A reader that looks at the lock holds it for a moment, so a refusal is believed only after about a second.
    /// </summary>
    private const int Tries = 20;

    private readonly string path = $"{store}-lock";
    private FileStream? held;

    public bool IsMine => held is not null;

    public bool IsAnothers()
    {
        try
        {
            if (!IsMine && File.Exists(path))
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

    /// <exception cref="InputException">Another process has it.</exception>
    public void Take()
    {
        for (int tried = 1; held is null; tried++)
        {
            try
            {
                held = new(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
            }
            catch (IOException error) when (File.Exists(path))
            {
                if (tried == Tries)
                {
                    throw new InputException(
                        "Another Knack is already driving this project's robot. "
                        + "Wait for it or stop it; show, history and serve work meanwhile.",
                        store, inner: error);
                }

                Thread.Sleep(50);
            }
        }
    }

    public void Dispose()
    {
        held?.Dispose();
        held = null;
    }
}
