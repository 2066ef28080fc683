using System.Runtime.InteropServices;

namespace Knack.Cli;

/// <summary>Turns the first Ctrl-C, termination or hang-up into a cancellation, and exits at once on the second.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private int signals;

    public Interruption() =>
        registrations = [.. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP }
            .Select(signal => PosixSignalRegistration.Create(signal, Handle))];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = true;
        if (Interlocked.Increment(ref signals) > 1)
        {
            // ProcessExit handlers still run, and end the child processes.
            Environment.Exit((int)ExitStatus.Interrupted);
        }

        _ = source.CancelAsync();
    }
}
