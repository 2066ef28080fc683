using System.Text.RegularExpressions;
using Knack.Control;

namespace Knack.Robots;

/// <summary>Sends a stop while nothing moves, so that a broken one is found before it is needed.</summary>
internal static partial class StopCheck
{
    private const string Call = "stop";

    /// <summary>An adapter halts on a thread of its own, so its complaint may come after its next reply.</summary>
    private static readonly TimeSpan ComplaintTime = TimeSpan.FromMilliseconds(300);

    /// <summary>Null for a robot that has no stop to try, such as a simulator.</summary>
    public static async Task<Finding?> RunAsync(IRobot connection, TimeSpan limit, CancellationToken cancellation) =>
        connection switch
        {
            RosbridgeRobot bridge => await bridge.TryStopAsync(Call),
            ProcessRobot adapter => await TryAsync(adapter, limit, cancellation),
            _ => null,
        };

    /// <summary>The protocol's stop has no reply. What shows is whether the adapter survives it, and what it logs.</summary>
    private static async Task<Finding> TryAsync(ProcessRobot adapter, TimeSpan limit, CancellationToken cancellation)
    {
        string[] before = adapter.LogTail.Split('\n');
        await adapter.StopAsync(cancellation);
        await Task.Delay(ComplaintTime, cancellation);
        string? failure = ((IReportsStops)adapter).LastStop?.Cause;
        try
        {
            await ((IProbeable)adapter).ProbeAsync(limit, cancellation);
        }
        catch (RobotFaultException fault)
        {
            string cause = fault.InnerException?.Message ?? fault.Message;
            return Finding.Problem(Call, $"the adapter must go on answering after a stop, but {cause}{adapter.LogTail}");
        }

        await Task.Delay(ComplaintTime, cancellation);
        if (adapter.LogTail.Split('\n').Except(before).Any(line => PythonStackFrame().IsMatch(line)))
        {
            failure = $"it raised an exception.{adapter.LogTail}";
        }

        return failure is null ? Finding.Ok(Call, "sent, and the adapter still answers") : Finding.Problem(Call, failure);
    }

    [GeneratedRegex("""^\s*File ".*", line \d+""")]
    private static partial Regex PythonStackFrame();
}
