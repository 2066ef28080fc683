using System.Runtime.InteropServices;

namespace Knack.Storage;

/// <summary>
/// Keeps a second driver from a project folder's robot, whichever cell and store it names. The lock is on the folder itself, so
/// it works where no file can be made, and the system frees it however the holder ends. A system that cannot lock folders gets a
/// lock file instead.
/// </summary>
internal sealed class FolderLock(RobotHome home) : IDisposable
{
    // The operations of flock, which Linux and macOS number alike.
    private const int Shared = 1;
    private const int Exclusive = 2;
    private const int WithoutWaiting = 4;
    private const int Unlock = 8;

    /// <summary>The error by which flock says that another has the lock: EWOULDBLOCK.</summary>
    private static readonly int HeldByAnother = OperatingSystem.IsLinux() ? 11 : 35;

    private readonly DriverLock lockFile = new($"{home.Prefix}-robot");
    private nint openFolder;

    private enum Answer
    {
        Granted,
        Refused,
        Unsupported,
    }

    /// <summary>Whether anyone, this process included, drives the folder's one robot.</summary>
    public static bool IsHeld(string folder)
    {
        using FolderLock look = new(new(folder, HasOneRobot: true));
        Answer answer = look.TryLock(Shared);
        return answer == Answer.Unsupported ? look.lockFile.IsHeld("") : answer == Answer.Refused;
    }

    /// <param name="cell">The cell's name, or "". Only drivers that bring and name robots of their own share the folder.</param>
    /// <exception cref="InputException">Another has it.</exception>
    public void Take(string cell)
    {
        bool shares = cell != "" && !home.HasOneRobot;
        for (int tried = 1; tried <= DriverLock.Tries; tried++)
        {
            Answer answer = TryLock(shares ? Shared : Exclusive);
            if (answer == Answer.Unsupported)
            {
                lockFile.Take(shares ? cell : "");
            }

            if (answer != Answer.Refused)
            {
                return;
            }

            Thread.Sleep(DriverLock.Pause);
        }

        throw DriverLock.Taken("", Path.GetFullPath(home.Folder));
    }

    public void Dispose()
    {
        lockFile.Dispose();
        if (openFolder != 0)
        {
            // Closing alone would leave it locked while a child process that is just starting still has a copy of the handle.
            _ = Flock(DescriptorOf(openFolder), Unlock);
            _ = CloseFolder(openFolder);
            openFolder = 0;
        }
    }

    private Answer TryLock(int mode)
    {
        if (OperatingSystem.IsWindows())
        {
            return Answer.Unsupported;
        }

        openFolder = OpenFolder(System.Text.Encoding.UTF8.GetBytes($"{Path.GetFullPath(home.Folder)}\0"));
        if (openFolder == 0)
        {
            return Answer.Unsupported;
        }

        if (Flock(DescriptorOf(openFolder), mode | WithoutWaiting) == 0)
        {
            return Answer.Granted;
        }

        int error = Marshal.GetLastPInvokeError();
        Dispose();
        return error == HeldByAnother ? Answer.Refused : Answer.Unsupported;
    }

    /// <summary>.NET opens no folders. The robot's process does not inherit what this opens.</summary>
    [DllImport("libc", EntryPoint = "opendir")]
    private static extern nint OpenFolder(byte[] path);

    [DllImport("libc", EntryPoint = "dirfd")]
    private static extern int DescriptorOf(nint folder);

    [DllImport("libc", EntryPoint = "closedir")]
    private static extern int CloseFolder(nint folder);

    [DllImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static extern int Flock(int descriptor, int operation);
}
