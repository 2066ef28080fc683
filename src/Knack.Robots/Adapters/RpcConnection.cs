using System.Runtime.InteropServices;
using System.Text.Json;

namespace Knack.Robots;

/// <summary>JSON-RPC 2.0 with a child process, one message a line. One request is open at a time; none is sent twice.</summary>
internal sealed class RpcConnection : IAsyncDisposable
{
    /// <summary>How long to wait for what a dying process still has in its pipes.</summary>
    private static readonly TimeSpan DrainTime = TimeSpan.FromMilliseconds(500);

    private readonly ChildProcess child;
    private readonly RobotLog log;
    private readonly MessageWriter writer;
    private readonly CancellationTokenSource reading = new();
    private readonly Task readers;
    private readonly Lock gate = new();
    private readonly HashSet<long> abandoned = [];
    private TaskCompletionSource<JsonElement>? open;
    private JsonElement? lastReply;
    private long lastId;
    private int notifications;
    private string? ended;

    public RpcConnection(ChildProcess child, RobotLog log)
    {
        (this.child, this.log) = (child, log);
        Stops = new(log);
        Task output = Task.Run(() => LineReader.ReadAsync(child.Output, LenientJson.MaxBytes, Receive, reading.Token));
        Task error = Task.Run(
            () => LineReader.ReadAsync(child.Error, RobotLog.LongestLine + 1, (line, _) => log.Add(line), reading.Token));
        readers = Task.WhenAll(output, error);
        writer = new(child.Input, () => _ = EndSoonAsync("input"));
        _ = WatchAsync(output);
    }

    public StopTracker Stops { get; }

    /// <summary>Whether the process may still be working on a request.</summary>
    public bool IsBusy
    {
        get
        {
            lock (gate)
            {
                return ended is null && (open is not null || abandoned.Count > 0);
            }
        }
    }

    /// <summary>Sends a request and returns the whole reply, which holds a result or an error.</summary>
    /// <exception cref="WrongAnswerException">The process has ended, or broke the protocol.</exception>
    public async Task<JsonElement> CallAsync(string method, Action<Utf8JsonWriter> parameters, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        child.NoteDescendants();
        Stops.NoteRequest();
        TaskCompletionSource<JsonElement> reply = new(TaskCreationOptions.RunContinuationsAsynchronously);
        long id;
        lock (gate)
        {
            if (ended is not null || open is not null)
            {
                throw ended is not null
                    ? WrongAnswerException.NoReply(ended)
                    : new InvalidOperationException("Another request is still open.");
            }

            id = lastId + 1;
            _ = writer.SendAsync(id, method, parameters, cancellation);
            (lastId, open) = (id, reply);
        }

        try
        {
            return await reply.Task.WaitAsync(cancellation);
        }
        finally
        {
            lock (gate)
            {
                if (!reply.Task.IsCompletedSuccessfully)
                {
                    abandoned.Add(id);
                }

                open = open == reply ? null : open;
            }
        }
    }

    /// <summary>Sends <c>stop</c>. The task ends once it is written, which is never if the process does not read.</summary>
    public Task SendStopAsync()
    {
        Stops.NoteStop();
        Interlocked.Increment(ref notifications);
        return writer.SendAsync(null, "stop", _ => { }, default);
    }

    public async ValueTask DisposeAsync()
    {
        TimeSpan grace = IsBusy ? ChildProcess.Grace : ChildProcess.IdleGrace;
        End("its process has been shut down.");
        int? status = await child.EndAsync(grace, writer.Close);
        reading.CancelAfter(DrainTime);
        await Task.WhenAny(Task.WhenAll(writer.DisposeAsync().AsTask(), readers), Task.Delay(2 * DrainTime));
        await child.DisposeAsync();
        lock (gate)
        {
            Stops.NoteEnd(new(status, LeftRequestOpen: abandoned.Count > 0));
        }

        if (Stops.Report?.Cause is { } cause)
        {
            log.Tell($"The robot may still be moving: {cause}");
        }

        log.Flush();
        reading.Dispose();
    }

    private async Task WatchAsync(Task output)
    {
        // A grandchild may keep the pipe open after the process has died, so both are watched.
        await Task.WhenAny(output, child.Exit);
        await EndSoonAsync("output");
    }

    private async Task EndSoonAsync(string stream)
    {
        await Task.WhenAny(Task.WhenAll(readers, child.Exit), Task.Delay(DrainTime));
        End(!child.Exit.IsCompletedSuccessfully ? $"its process closed its standard {stream}." : await child.Exit switch
        {
            0 => "its process exited with status 0. It must go on answering until its input is closed.",
            > 128 and < 160 and int status when !OperatingSystem.IsWindows() =>
                $"its process was ended by signal {status - 128}.",
            int status => $"its process exited with status {status}.",
        });
    }

    private void End(string cause)
    {
        lock (gate)
        {
            Fail(ended ??= cause);
        }
    }

    private bool Fail(string cause)
    {
        lock (gate)
        {
            bool wasOpen = open?.TrySetException(WrongAnswerException.NoReply(cause)) ?? false;
            open = null;
            return wasOpen;
        }
    }

    private void Receive(ReadOnlySpan<byte> line, bool cut)
    {
        ReadOnlySpan<byte> text = LineReader.Trim(line);
        JsonElement? message = !cut && text.StartsWith("{"u8) ? LenientJson.Parse(text) : null;
        if (cut)
        {
            Fail($"it wrote a line longer than the limit of {LenientJson.MaxBytes >> 20} MB. "
                + "Send fewer rows, channels or digits.");
        }
        else if (message is { } reply && IsReply(reply) && Route(reply))
        {
            return;
        }
        else if (message is { } notice && notice.Field("jsonrpc") is not null && notice.Field("method")?.AsText() == "stopped")
        {
            Stops.NoteAnswer(notice.Field("params"));
            return;
        }

        log.Add(line);
        if (message is null && text.StartsWith("{"u8) && text.IndexOf("\"jsonrpc\""u8) >= 0 && text.IndexOf("\"method\""u8) < 0)
        {
            Fail(LenientJson.HasTooManyValues(text)
                ? $"its reply is past the limit of {LenientJson.MaxValues:N0} values. Send fewer rows or channels."
                : "its reply is not valid JSON, or is nested too deeply. Write each message whole, on one line.");
        }
    }

    /// <summary>Logs may be JSON too, and may quote the request.</summary>
    private static bool IsReply(JsonElement message) =>
        message.Field("method") is null
        && (message.Field("jsonrpc") is not null
            || (message.Field("id") is not null && (message.Field("result") ?? message.Field("error")) is not null));

    /// <summary>Hands a reply to its request, and tells whether there was one.</summary>
    private bool Route(JsonElement reply)
    {
        JsonElement? id = reply.Field("id") is { ValueKind: not JsonValueKind.Null } given ? given : null;
        lock (gate)
        {
            if (id?.AsNumber() is { } number && double.IsInteger(number) && abandoned.Remove((long)number))
            {
                // A late reply is dropped: its rollout has been aborted already.
                return true;
            }

            if (id is null && notifications > 0)
            {
                // Simple adapters answer a notification too.
                Interlocked.Decrement(ref notifications);
                return false;
            }

            if (open is not null && id?.AsNumber() == lastId)
            {
                open.SetResult(reply);
                (open, lastReply) = (null, reply);
                return true;
            }

            if (lastReply is { } last && JsonMarshal.GetRawUtf8Value(last).SequenceEqual(JsonMarshal.GetRawUtf8Value(reply)))
            {
                // An adapter that prints its replies to follow them says nothing new.
                return false;
            }

            return Fail($"it replied {reply.Excerpt()} while request {lastId} was open. "
                + "Answer each request once, with its \"id\".");
        }
    }
}
