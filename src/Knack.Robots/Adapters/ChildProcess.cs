using System.ComponentModel;
using System.Diagnostics;

namespace Knack.Robots;

/// <summary>
/// A program that a terminal's Ctrl-C does not reach, so that it lives to hear <c>stop</c>, and that does not outlive this
/// process, however that ends.
/// </summary>
internal sealed class ChildProcess : IAsyncDisposable
{
    /// <summary>How long it has to stop the robot and exit once its input is closed.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    /// <summary>The same when nothing went wrong, and it may want to close its drivers in good order.</summary>
    public static readonly TimeSpan IdleGrace = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan KillDelay = TimeSpan.FromMilliseconds(500);

    private readonly Process process;
    private readonly Process? watchdog;
    private readonly Descendants descendants;

    private ChildProcess(Process process, Process? watchdog)
    {
        (this.process, this.watchdog, Id) = (process, watchdog, process.Id);
        descendants = new(Id);
        Input = process.StandardInput.BaseStream;
        Output = process.StandardOutput.BaseStream;
        Error = process.StandardError.BaseStream;
        Exit = WaitForStatusAsync();
        AppDomain.CurrentDomain.ProcessExit += KillOnExit;
    }

    public int Id { get; }

    public Stream Input { get; }

    public Stream Output { get; }

    public Stream Error { get; }

    /// <summary>Its exit status, once it has one.</summary>
    public Task<int> Exit { get; }

    public static ChildProcess Start(IReadOnlyList<string> command, string folder)
    {
        folder = Path.GetFullPath(folder);
        ProcessStartInfo start = OperatingSystem.IsWindows()
            ? new(Locate(command[0], folder) ?? command[0], command.Skip(1)) { CreateNewProcessGroup = true }
            : Unix.Detached([Locate(command[0], folder) ?? throw NotFound(command[0], folder), .. command.Skip(1)]);
        start.WorkingDirectory = folder;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        // Python would otherwise hold replies and log back in a pipe, and write the system's code page.
        start.Environment.TryAdd("PYTHONUNBUFFERED", "1");
        start.Environment.TryAdd("PYTHONIOENCODING", "utf-8");
        Process? watchdog = null;
        try
        {
            watchdog = OperatingSystem.IsWindows() ? null : Unix.StartWatchdog(Grace);
            Process process = Process.Start(start)!;
            watchdog?.StandardInput.WriteLine($"{process.Id} {Unix.PathOf(process.StandardError.BaseStream)}");
            return new ChildProcess(process, watchdog);
        }
        catch (Exception error) when (error is Win32Exception or IOException)
        {
            watchdog?.Kill();
            watchdog?.Dispose();
            throw new RobotFaultException($"The robot's process '{command[0]}' cannot be started: {error.Message}", error);
        }
    }

    /// <summary>Notes what it has started so far, so that all of it can be ended even if it crashes.</summary>
    public void NoteDescendants() => descendants.Update();

    /// <summary>Waits for it to exit once <paramref name="closeInput"/> has told it to, then ends what is left of it.</summary>
    /// <returns>Its exit status, or null if it did not exit by itself.</returns>
    public async Task<int?> EndAsync(TimeSpan grace, Action closeInput)
    {
        NoteDescendants();
        closeInput();
        await Task.WhenAny(Exit, Task.Delay(grace));
        int? status = Exit.IsCompletedSuccessfully ? await Exit : null;
        if (!OperatingSystem.IsWindows())
        {
            int[] targets = [-Id, .. descendants.Update()];
            bool anyLeft = Unix.Signal(targets, Unix.Terminate);
            for (long began = Stopwatch.GetTimestamp(); anyLeft && Stopwatch.GetElapsedTime(began) < KillDelay;)
            {
                await Task.Delay(20);
                anyLeft = Unix.Signal(targets, Unix.Probe);
            }
        }

        Kill();
        await Task.WhenAny(Exit, Task.Delay(Grace));
        return status;
    }

    public async ValueTask DisposeAsync()
    {
        AppDomain.CurrentDomain.ProcessExit -= KillOnExit;
        if (watchdog is not null)
        {
            await watchdog.WaitForExitAsync();
            watchdog.StandardInput.BaseStream.Dispose();
            watchdog.Dispose();
        }

        Output.Dispose();
        Error.Dispose();
        process.Dispose();
    }

    /// <summary>Looks where a shell in that folder would. .NET would look beside this program and in its folder.</summary>
    internal static string? Locate(string program, string folder)
    {
        string[] places = Path.GetFileName(program) != program
            ? ["."]
            : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        return places.Select(place => Path.Combine(folder, place, program)).FirstOrDefault(
            path => File.Exists(path) && (OperatingSystem.IsWindows() || Unix.IsExecutable(path)));
    }

    private static RobotFaultException NotFound(string program, string folder) => new(
        "The robot's process cannot be started: " + (File.Exists(Path.Combine(folder, program))
            ? $"'{program}' is not run as a program. Name its interpreter first, as in [python3, {program}], "
              + "or make it executable and give its path, starting with './'."
            : $"there is no program '{program}' {(Path.GetFileName(program) == program ? "on the PATH" : $"from {folder}")}."));

    private async Task<int> WaitForStatusAsync()
    {
        await process.WaitForExitAsync();
        return process.ExitCode;
    }

    private void KillOnExit(object? sender, EventArgs e)
    {
        NoteDescendants();

        // A stop that was sent an instant ago should still take effect.
        Exit.Wait(KillDelay / 2);
        Kill();
        Exit.Wait(KillDelay);
    }

    private void Kill()
    {
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception or AggregateException)
        {
            // It is gone, or belongs to another user, as after sudo.
        }

        if (watchdog is not null)
        {
            Unix.Signal([-Id, .. descendants.Update()], Unix.Kill);
            watchdog.Kill();
        }
    }
}
