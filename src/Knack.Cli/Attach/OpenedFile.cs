namespace Knack.Cli;

/// <summary>A file of the project as it was when the project was opened.</summary>
internal sealed class OpenedFile(string path)
{
    private readonly byte[] content = File.ReadAllBytes(path);

    /// <exception cref="InputException">It has been edited or removed since.</exception>
    public void RequireUnchanged()
    {
        if (!File.Exists(path) || !File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
        {
            throw new InputException("It has changed since the project was opened. Open the project again.", path);
        }
    }
}
