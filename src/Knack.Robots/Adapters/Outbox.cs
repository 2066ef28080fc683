using System.Buffers;
using System.Text.Json;
using System.Threading.Channels;

namespace Knack.Robots;

/// <summary>Writes JSON-RPC messages apart from their senders, so that giving up on a deaf process tears no line.</summary>
internal sealed class Outbox : IAsyncDisposable
{
    private readonly Channel<Outgoing> queue = Channel.CreateUnbounded<Outgoing>(new() { SingleReader = true });
    private readonly CancellationTokenSource writing = new();
    private readonly Task writer;

    /// <summary>Takes over the stream. <paramref name="onBroken"/> is called if it cannot be written to.</summary>
    public Outbox(Stream stream, Action onBroken) => writer = Task.Run(() => WriteAsync(stream, onBroken));

    /// <summary>Queues a request, or without an id a notification. The task ends once it is written or withdrawn.</summary>
    public Task SendAsync(long? id, string method, Action<Utf8JsonWriter> parameters, CancellationToken withdrawal)
    {
        TaskCompletionSource written = new(TaskCreationOptions.RunContinuationsAsynchronously);
        Outgoing message = new(Encode(id, method, parameters), written, withdrawal);
        return queue.Writer.TryWrite(message) ? written.Task : Task.CompletedTask;
    }

    /// <summary>Closes the stream behind what is queued.</summary>
    public void Close() => queue.Writer.TryComplete();

    /// <summary>Gives up what is still unwritten.</summary>
    public async ValueTask DisposeAsync()
    {
        Close();
        await writing.CancelAsync();
        await writer;
        writing.Dispose();
    }

    private static ReadOnlyMemory<byte> Encode(long? id, string method, Action<Utf8JsonWriter> parameters)
    {
        ArrayBufferWriter<byte> line = new();
        using (Utf8JsonWriter json = new(line))
        {
            json.WriteStartObject();
            json.WriteString("jsonrpc", "2.0");
            if (id is not null)
            {
                json.WriteNumber("id", id.Value);
            }

            json.WriteString("method", method);
            json.WriteStartObject("params");
            parameters(json);
            json.WriteEndObject();
            json.WriteEndObject();
        }

        line.Write("\n"u8);
        return line.WrittenMemory;
    }

    private async Task WriteAsync(Stream stream, Action onBroken)
    {
        bool broken = false;
        await foreach (Outgoing message in queue.Reader.ReadAllAsync())
        {
            try
            {
                if (!broken && !message.Withdrawal.IsCancellationRequested)
                {
                    await stream.WriteAsync(message.Line, writing.Token);
                    await stream.FlushAsync(writing.Token);
                }
            }
            catch (Exception error) when (error is IOException or ObjectDisposedException or OperationCanceledException)
            {
                broken = true;
                onBroken();
            }

            message.Written.SetResult();
        }

        stream.Dispose();
    }

    private sealed record Outgoing(ReadOnlyMemory<byte> Line, TaskCompletionSource Written, CancellationToken Withdrawal);
}
