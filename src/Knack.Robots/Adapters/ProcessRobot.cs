using System.Text.Json;
using Knack.Control;
using Knack.Skills;

namespace Knack.Robots;

/// <summary>
/// A robot behind an adapter: a program in any language that speaks JSON-RPC 2.0 on its standard input and output. Calls have
/// no time limit of their own, and end as soon as their token is cancelled.
/// </summary>
public sealed class ProcessRobot : IRobot, IAsyncDisposable, IProbeable, IReportsStops
{
    /// <summary>How long the adapter's log is given to catch up with a reply, since the two travel in different pipes.</summary>
    private static readonly TimeSpan LogLag = TimeSpan.FromMilliseconds(50);

    private readonly RpcConnection connection;
    private readonly RobotRequests requests;
    private readonly RobotLog log;
    private volatile bool stopped;
    private int disposed;

    private ProcessRobot(ChildProcess child, RobotLog log) =>
        (connection, this.log, ProcessId, requests) = (new(child, log), log, child.Id, new(SendAsync, LogTailAsync));

    internal int ProcessId { get; }

    internal string LogTail => log.Tail;

    /// <inheritdoc cref="RobotRequests.IgnoredSeconds"/>
    internal string? IgnoredSeconds => requests.IgnoredSeconds;

    TimeProvider IRobot.Clock => requests.Clock;

    StopReport? IReportsStops.LastStop => connection.Stops.Report;

    /// <summary>Starts an adapter. It is ended when the robot is disposed of or this process ends.</summary>
    /// <param name="command">The program and its arguments. No shell reads them.</param>
    /// <param name="folder">The folder to start it in, from which a relative path to the program is taken too.</param>
    /// <param name="log">Gets each line of the adapter's log, on another thread. Long lines and floods are cut.</param>
    /// <exception cref="RobotFaultException">The program cannot be started.</exception>
    public static ProcessRobot Start(IReadOnlyList<string> command, string folder, Action<string>? log = null)
    {
        ArgumentOutOfRangeException.ThrowIfZero(command.Count);
        return new ProcessRobot(ChildProcess.Start(command, folder), new RobotLog(log, TimeProvider.System));
    }

    /// <inheritdoc/>
    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation) =>
        ResetWithArgumentsAsync(skill, state, SkillArguments.None, cancellation);

    /// <inheritdoc/>
    public ValueTask ResetWithArgumentsAsync(
        string skill, string? state, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        requests.ResetAsync(skill, state, arguments, cancellation);

    /// <inheritdoc/>
    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation) =>
        requests.SenseAsync(name, cancellation);

    /// <inheritdoc/>
    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        requests.BehaveAsync(behaviour, cancellation);

    /// <inheritdoc/>
    public async ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) =>
        (await CheckWithScoreAsync(name, cancellation)).Success;

    /// <inheritdoc/>
    public ValueTask<CheckResult> CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        CheckWithArgumentsAsync(name, SkillArguments.None, cancellation);

    /// <inheritdoc/>
    public ValueTask<CheckResult> CheckWithArgumentsAsync(
        string name, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        requests.CheckAsync(name, arguments, cancellation);

    /// <summary>Sends the <c>stop</c> notification, even while a request is open. A dead adapter is no error.</summary>
    public async ValueTask StopAsync(CancellationToken cancellation)
    {
        stopped = true;
        await Task.WhenAny(connection.SendStopAsync(), Task.Delay(ChildProcess.Grace / 2, cancellation));
    }

    /// <summary>Closes the adapter's input, gives it a few seconds to exit, and then ends it and all that it started.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref disposed, 1) == 0)
        {
            if (connection.IsBusy && !stopped)
            {
                _ = connection.SendStopAsync();
            }

            await connection.DisposeAsync();
        }
    }

    /// <summary>Sends a request that no adapter knows. It shows that the adapter starts, reads and replies.</summary>
    async Task<IReadOnlyList<Finding>> IProbeable.ProbeAsync(TimeSpan limit, CancellationToken cancellation)
    {
        const string Call = "an unknown request";
        try
        {
            JsonElement reply = await connection.CallAsync("knack.probe", _ => { }, cancellation).WaitAsync(limit, cancellation);
            string advice = $"it replied {reply.Excerpt()}. Answer any method that you do not know with error -32601.";
            return Replies.ErrorCode(reply) switch
            {
                Replies.MethodNotFound => [Finding.Ok(Call, "refused with error -32601, as it should be")],
                null => [Finding.Problem(Call, advice)],
                _ => [Finding.Note(Call, advice)],
            };
        }
        catch (WrongAnswerException wrong)
        {
            throw await FaultAsync(Call, wrong);
        }
        catch (TimeoutException)
        {
            throw await FaultAsync(Call, WrongAnswerException.NoReply(
                $"no reply came in {limit.TotalSeconds} s. Answer any method that you do not know with error -32601, "
                + "end each reply with a newline, and flush it."));
        }
    }

    private Task<JsonElement> SendAsync(string method, Action<Utf8JsonWriter> parameters, CancellationToken cancellation)
    {
        stopped = false;
        return connection.CallAsync(method, parameters, cancellation);
    }

    private async Task<string> LogTailAsync()
    {
        await Task.Delay(LogLag);
        return log.Tail;
    }

    private async Task<RobotFaultException> FaultAsync(string call, WrongAnswerException wrong) =>
        wrong.At(call, await LogTailAsync());
}
