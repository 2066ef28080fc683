using System.Buffers;

namespace Knack.Robots;

/// <summary>Splits a stream into lines without ever holding more than a set number of bytes.</summary>
internal static class LineReader
{
    /// <summary>
    /// Hands on each line until the stream ends. One past the limit comes at once, cut and marked; its rest is dropped.
    /// </summary>
    public static async Task ReadAsync(
        Stream stream, int limit, Action<ReadOnlySpan<byte>, bool> take, CancellationToken cancellation)
    {
        byte[] chunk = new byte[64 << 10];
        ArrayBufferWriter<byte> line = new();
        bool dropping = false;
        int count;
        while ((count = await FillAsync(stream, chunk, cancellation)) > 0)
        {
            for (ReadOnlySpan<byte> rest = chunk.AsSpan(0, count); !rest.IsEmpty;)
            {
                int end = rest.IndexOf((byte)'\n');
                ReadOnlySpan<byte> piece = end < 0 ? rest : rest[..end];
                rest = end < 0 ? [] : rest[(end + 1)..];
                if (!dropping)
                {
                    int room = limit - line.WrittenCount;
                    dropping = piece.Length > room;
                    line.Write(dropping ? piece[..room] : piece);
                    if (dropping || end >= 0)
                    {
                        take(line.WrittenSpan, dropping);
                        line.ResetWrittenCount();
                    }
                }

                dropping &= end < 0;
            }
        }

        if (line.WrittenCount > 0)
        {
            take(line.WrittenSpan, false);
        }
    }

    private static async ValueTask<int> FillAsync(Stream stream, byte[] chunk, CancellationToken cancellation)
    {
        try
        {
            return await stream.ReadAsync(chunk, cancellation);
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException or OperationCanceledException)
        {
            return 0;
        }
    }
}
