namespace Knack.Control;

/// <summary>
/// The clock of a robot that may say how long each request took. It stands still, and jumps when a request ends: by the seconds
/// that were reported, or else by those that were measured. So a reported duration holds no trace of the real time.
/// </summary>
/// <param name="measuring">Times the requests for which nothing is reported.</param>
internal sealed class RequestClock(TimeProvider measuring) : TimeProvider
{
    /// <summary>A day, as for a time-out. A larger number is more likely a date.</summary>
    public const double MostSeconds = 86_400;

    private long ticks;
    private TimeSpan? reported;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Interlocked.Read(ref ticks);

    /// <summary>Makes one request, within which <see cref="Report"/> may be called.</summary>
    public async ValueTask<T> TimeAsync<T>(Func<ValueTask<T>> request)
    {
        reported = null;
        long start = measuring.GetTimestamp();
        try
        {
            return await request();
        }
        finally
        {
            TimeSpan taken = reported ?? measuring.GetElapsedTime(start);
            Interlocked.Add(ref ticks, taken.Ticks);
        }
    }

    /// <summary>Says how long the request under way has taken.</summary>
    /// <returns>False if that is no sensible duration, and so is ignored.</returns>
    public bool Report(double? seconds)
    {
        if (seconds is not (>= 0 and <= MostSeconds))
        {
            return false;
        }

        reported = TimeSpan.FromTicks((long)Math.Round(seconds.Value * TimeSpan.TicksPerSecond));
        return true;
    }
}
