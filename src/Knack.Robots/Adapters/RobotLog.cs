using System.Text;

namespace Knack.Robots;

/// <summary>An adapter's log. It keeps the last lines for faults, and passes on what a disk can bear overnight.</summary>
internal sealed class RobotLog(Action<string>? sink, TimeProvider clock)
{
    public const int LongestLine = 2000;

    private const int TailLines = 12;
    private const int LongestTailLine = 300;
    private const double BurstBytes = 256 << 10;
    private const double BytesPerSecond = 2 << 10;

    /// <summary>What a line costs beyond its text, so that a flood of short ones is held back too.</summary>
    private const int LineOverhead = 40;

    private readonly Lock gate = new();
    private readonly Queue<byte[]> tail = new();
    private double allowance = BurstBytes;
    private long refilled = clock.GetTimestamp();
    private long leftOut;
    private int tracebacks;

    /// <summary>The number of Python's exceptions in the log so far.</summary>
    public int Tracebacks => Volatile.Read(ref tracebacks);

    /// <summary>The last lines as a paragraph to append to a message, or nothing if there are none.</summary>
    public string Tail
    {
        get
        {
            lock (gate)
            {
                return tail.Count == 0
                    ? ""
                    : "\nThe end of its log:"
                        + string.Concat(tail.Select(line => "\n  " + LenientJson.Shorten(Text(line), LongestTailLine)));
            }
        }
    }

    public void Add(ReadOnlySpan<byte> line)
    {
        if (line.Trim(" \t\r"u8).IsEmpty)
        {
            return;
        }

        if (line.StartsWith("Traceback (most recent call last)"u8))
        {
            Interlocked.Increment(ref tracebacks);
        }

        byte[] kept = line[..Math.Min(line.Length, LongestLine)].ToArray();
        lock (gate)
        {
            tail.Enqueue(kept);
            if (tail.Count > TailLines)
            {
                tail.Dequeue();
            }

            long now = clock.GetTimestamp();
            allowance = Math.Min(BurstBytes, allowance + (clock.GetElapsedTime(refilled, now).TotalSeconds * BytesPerSecond));
            refilled = now;

            // After a gap the log resumes with a run of lines, not with single ones between notices.
            if (allowance < (leftOut > 0 ? 4 * LongestLine : kept.Length + LineOverhead))
            {
                leftOut++;
                return;
            }

            allowance -= kept.Length + LineOverhead;
            Flush();
            Pass(Text(kept) + (line.Length > LongestLine ? "..." : ""));
        }
    }

    /// <summary>Passes on Knack's own words about the adapter, which no flood may hold back.</summary>
    public void Tell(string line)
    {
        lock (gate)
        {
            Flush();
            Pass(line);
        }
    }

    /// <summary>Says how many lines were left out since the last one that was passed on.</summary>
    public void Flush()
    {
        lock (gate)
        {
            if (leftOut > 0)
            {
                Pass($"({leftOut} lines were left out, because they came too fast)");
                leftOut = 0;
            }
        }
    }

    private static string Text(byte[] line) => Encoding.UTF8.GetString(line).TrimEnd();

    private void Pass(string line)
    {
        try
        {
            sink?.Invoke(line);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A log that cannot be written must not stop the reading: the adapter would block in the middle of a move.
        }
    }
}
