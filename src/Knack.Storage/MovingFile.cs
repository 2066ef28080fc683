using Knack.Control;

namespace Knack.Storage;

/// <summary>
/// An empty file that says that the robot may be moving. It is made before a driver's first request, and removed when that
/// driver leaves with its last request answered. So it outlasts a kill or a power cut, and further requests cost nothing. Only
/// the holder of the robot's lock may use it.
/// </summary>
internal sealed class MovingFile(string path) : RequestTrail, IDisposable
{
    private bool hasLooked;
    private bool hasMarked;

    public override void NoteRequest()
    {
        base.NoteRequest();
        if (!hasMarked)
        {
            hasMarked = TryMark();
        }
    }

    public override bool TakeOwedStop()
    {
        bool owedByThisDriver = base.TakeOwedStop();
        if (hasLooked)
        {
            return owedByThisDriver;
        }

        hasLooked = true;

        // Where no file can be made, as on a read-only disk, the last driver could not have left one either.
        return owedByThisDriver || File.Exists(path) || !CanMark();
    }

    public void Dispose()
    {
        if (hasMarked && EndsInAnswer)
        {
            hasMarked = false;
            Try(() => File.Delete(path));
        }
    }

    private bool CanMark() => Try(() => File.Create(path, bufferSize: 1, FileOptions.DeleteOnClose).Dispose());

    private bool TryMark() => Try(() =>
    {
        using FileStream file = new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        file.Flush(flushToDisk: true);
    });

    private static bool Try(Action change)
    {
        try
        {
            change();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
