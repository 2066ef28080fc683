using System.Diagnostics.CodeAnalysis;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Threading.Channels;

namespace Knack.Testing;

/// <summary>The stand-in's end of one WebSocket.</summary>
internal sealed class StandInClient(TcpClient connection) : IDisposable
{
    private readonly Channel<string> outbox = Channel.CreateUnbounded<string>();

    [SuppressMessage("Security", "CA5350", Justification = "The WebSocket handshake prescribes SHA-1.")]
    public static async Task ShakeHandsAsync(Stream stream)
    {
        var (reader, key) = (new StreamReader(stream), "");
        while (await reader.ReadLineAsync() is { Length: > 0 } line)
        {
            key = line.StartsWith("Sec-WebSocket-Key:", StringComparison.OrdinalIgnoreCase) ? line.Split(':')[1].Trim() : key;
        }

        var accept = Convert.ToBase64String(SHA1.HashData(Encoding.ASCII.GetBytes(key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11")));
        await stream.WriteAsync(Encoding.ASCII.GetBytes(
            "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
            + $"Sec-WebSocket-Accept: {accept}\r\n\r\n"));
    }

    public void Send(string text) => outbox.Writer.TryWrite(text);

    /// <summary>Handles messages one after the other, each once the task of the one before has ended.</summary>
    public async Task ServeAsync(Func<JsonObject, Task> handle)
    {
        using var end = this;
        connection.NoDelay = true;
        await ShakeHandsAsync(connection.GetStream());
        using var socket = WebSocket.CreateFromStream(connection.GetStream(), new() { IsServer = true });
        _ = WriteAsync(socket);
        var (buffer, text, queue) = (new byte[1 << 16], new MemoryStream(), Task.CompletedTask);
        while (await socket.ReceiveAsync(buffer, default) is { MessageType: WebSocketMessageType.Text } part)
        {
            text.Write(buffer, 0, part.Count);
            if (part.EndOfMessage)
            {
                var message = JsonNode.Parse(text.ToArray()).AsObject();
                queue = queue.ContinueWith(_ => handle(message), TaskScheduler.Default).Unwrap();
                text.SetLength(0);
            }
        }
    }

    public void Dispose()
    {
        outbox.Writer.TryComplete();
        connection.Dispose();
    }

    private async Task WriteAsync(WebSocket socket)
    {
        await foreach (var text in outbox.Reader.ReadAllAsync())
        {
            // In two frames, as a message need not come in one.
            var bytes = Encoding.UTF8.GetBytes(text);
            await socket.SendAsync(bytes.AsMemory(0, bytes.Length / 2), WebSocketMessageType.Text, false, default);
            await socket.SendAsync(bytes.AsMemory(bytes.Length / 2), WebSocketMessageType.Text, true, default);
        }
    }
}
