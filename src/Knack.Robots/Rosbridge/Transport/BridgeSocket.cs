using System.Buffers;
using System.Collections.Concurrent;
using System.Net.WebSockets;
using System.Security.Authentication;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>One connection to the bridge. It is drained all the time; replies are routed by id and messages by topic.</summary>
internal sealed class BridgeSocket : IAsyncDisposable
{
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(1);

    private readonly ClientWebSocket socket;
    private readonly SemaphoreSlim sending = new(1);
    private readonly ConcurrentDictionary<string, TaskCompletionSource<JsonElement>> replies = [];
    private readonly ConcurrentDictionary<Listener, bool> listeners = [];
    private readonly Task<string> ended;

    private BridgeSocket(ClientWebSocket socket, TimeProvider timers)
    {
        this.socket = socket;
        Timers = timers;
        ended = Task.Run(() => ReceiveAsync(socket));
    }

    public TimeProvider Timers { get; }

    public bool IsOpen => !ended.IsCompleted;

    /// <summary>An id that no other client uses: the bridge keeps the goals of all its clients in one table.</summary>
    public static string NewId() => $"knack-{Guid.NewGuid():N}";

    public static WrongAnswerException TooLong() =>
        WrongAnswerException.NoReply($"the bridge sent a message longer than the limit of {LenientJson.MaxBytes >> 20} MB.");

    public static async Task<BridgeSocket> OpenAsync(
        Uri url, TimeSpan patience, TimeProvider timers, CancellationToken cancellation)
    {
        ClientWebSocket socket = new()
        {
            Options = { Proxy = null, KeepAliveInterval = patience / 2, KeepAliveTimeout = patience },
        };
        using CancellationTokenSource limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(patience);
        try
        {
            await socket.ConnectAsync(url, limit.Token);
            return new BridgeSocket(socket, timers);
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            socket.Dispose();
            cancellation.ThrowIfCancellationRequested();
            string cause = limit.IsCancellationRequested
                ? $"no answer in {patience.TotalSeconds} s"
                : error.GetBaseException().Message;
            throw WrongAnswerException.NoReply(
                $"rosbridge cannot be reached at {url.Scheme}://{url.Authority} ({cause.TrimEnd('.')}). "
                + Remedy(error));
        }
    }

    /// <summary>Sends a message in its turn, unless it is withdrawn before. One that has begun goes out whole.</summary>
    public void Post(JsonObject message, CancellationToken withdrawal = default) => _ = SendAsync(message, withdrawal);

    /// <summary>Posts a message, and ends when it has been handed to the network.</summary>
    public Task SendAsync(JsonObject message, CancellationToken withdrawal) =>
        WriteAsync(Encoding.UTF8.GetBytes(message.ToJsonString()), withdrawal);

    /// <summary>The reply that will come with this id. Call it before sending the request.</summary>
    public Task<JsonElement> Expect(string id) =>
        replies.GetOrAdd(id, new TaskCompletionSource<JsonElement>(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    /// <summary>Hands a topic's messages to a quick listener until the result is disposed of. It does not subscribe.</summary>
    public IDisposable Listen(string topic, Action<JsonElement> hear)
    {
        Listener listener = new(this, topic, hear);
        listeners[listener] = true;
        return listener;
    }

    /// <summary>Tells whether a task ends in time. The bridge meets mistakes with silence, so all waits have a limit.</summary>
    /// <exception cref="WrongAnswerException">The connection ended first.</exception>
    public async Task<bool> InTimeAsync(Task task, TimeSpan limit, CancellationToken cancellation)
    {
        Task first = Task.WhenAny(task, ended).WaitAsync(limit, Timers, cancellation);
        await first.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (task.IsCompleted)
        {
            await task;
            return true;
        }

        cancellation.ThrowIfCancellationRequested();
        return IsOpen ? false : throw WrongAnswerException.NoReply(await ended);
    }

    public async ValueTask DisposeAsync()
    {
        using CancellationTokenSource limit = new(ClosingTime);
        Task closing = socket.State == WebSocketState.Open
            ? socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, limit.Token)
            : Task.CompletedTask;
        await Task.WhenAll(closing, ended).WaitAsync(limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        socket.Dispose();
        await ended;
    }

    private static string Remedy(Exception? error) => error switch
    {
        null => "Start rosbridge_websocket there, or correct 'url' in knack.yaml.",
        AuthenticationException when error.Message.Contains("certificate", StringComparison.OrdinalIgnoreCase) =>
            "Its certificate must be made out to that host name, and its issuer must be trusted by this computer. "
            + "On Linux, SSL_CERT_FILE can name the issuer's certificate.",
        AuthenticationException => "Something answers there, but not with TLS. If the bridge has no certificate, use ws://.",
        _ => Remedy(error.InnerException),
    };

    private static bool IsBroken(Exception error) =>
        error is WebSocketException or IOException or ObjectDisposedException or OperationCanceledException;

    private async Task WriteAsync(byte[] message, CancellationToken withdrawal)
    {
        await sending.WaitAsync(withdrawal);
        try
        {
            await socket.SendAsync(message, WebSocketMessageType.Text, true, CancellationToken.None);
        }
        catch (Exception error) when (IsBroken(error))
        {
            // The receiving side then ends too, and gives the cause to whoever waits.
            socket.Abort();
        }
        finally
        {
            sending.Release();
        }
    }

    /// <summary>Reads until the connection ends, and returns the cause.</summary>
    private async Task<string> ReceiveAsync(ClientWebSocket from)
    {
        Reassembly fragments = new(TimeProvider.System);
        ArrayBufferWriter<byte> text = new();
        try
        {
            while (await from.ReceiveAsync(text.GetMemory(16 << 10), default)
                is { MessageType: not WebSocketMessageType.Close } part)
            {
                text.Advance(part.Count);
                if (text.WrittenCount > LenientJson.MaxBytes)
                {
                    throw TooLong();
                }

                if (part.EndOfMessage)
                {
                    JsonElement? message = LenientJson.Parse(text.WrittenSpan);
                    text.ResetWrittenCount();
                    Route(message?.Field("op")?.AsText() == "fragment" ? fragments.Add(message.Value) : message);
                }
            }

            return "the bridge closed the connection.";
        }
        catch (Exception error) when (IsBroken(error) || error is WrongAnswerException)
        {
            from.Abort();
            return error is WrongAnswerException ? error.Message : "the connection to the bridge was lost.";
        }
    }

    /// <summary>Passes over whatever is unreadable, unknown or no longer waited for.</summary>
    private void Route(JsonElement? message)
    {
        string? op = message?.Field("op")?.AsText();
        if (op == "publish" && message?.Field("topic")?.AsText() is { } topic && message?.Field("msg") is { } content)
        {
            foreach ((Listener listener, _) in listeners.Where(each => each.Key.Topic == topic))
            {
                listener.Hear(content);
            }
        }
        else if (op is "service_response" or "action_result" && message?.Field("id")?.AsText() is { } id
            && replies.TryRemove(id, out TaskCompletionSource<JsonElement>? reply))
        {
            reply.SetResult(message.Value);
        }
    }

    private sealed class Listener(BridgeSocket owner, string topic, Action<JsonElement> hear) : IDisposable
    {
        public string Topic => topic;

        public void Hear(JsonElement message) => hear(message);

        public void Dispose() => owner.listeners.TryRemove(this, out _);
    }
}
