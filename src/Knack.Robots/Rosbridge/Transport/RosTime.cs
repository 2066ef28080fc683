using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>Reads times as ROS 1 spells them (secs, nsecs) and as ROS 2 does (sec, nanosec).</summary>
internal static class RosTime
{
    /// <summary>
    /// In nanoseconds, or 0 if there is none. Kept whole: a double holds only a quarter of a microsecond at today's dates.
    /// </summary>
    public static long Of(JsonElement? time)
    {
        double seconds = (time?.Field("sec") ?? time?.Field("secs"))?.AsNumber() ?? 0;
        double nanoseconds = (time?.Field("nanosec") ?? time?.Field("nsecs"))?.AsNumber() ?? 0;
        return seconds is >= 0 and <= uint.MaxValue && nanoseconds is >= 0 and <= uint.MaxValue
            ? ((long)seconds * 1_000_000_000) + (long)nanoseconds
            : 0;
    }

    public static JsonElement? Stamp(JsonElement message) => message.Field("header")?.Field("stamp");

    public static bool IsTime(JsonElement value) => (value.Field("nanosec") ?? value.Field("nsecs")) is not null;

    public static bool IsRos1(JsonElement? time) => time?.Field("secs") is not null;
}

/// <summary>What a clock showed at some moment between two times of the <see cref="SteadyClock"/>. All are in seconds.</summary>
/// <param name="Seconds">The time shown.</param>
/// <param name="Asked">The earliest that it can have been read.</param>
/// <param name="Answered">The latest that it can have been read.</param>
/// <param name="IsRos">Whether it is ROS's clock, which may be a simulator's, rather than this computer's date.</param>
internal readonly record struct ClockReading(double Seconds, double Asked, double Answered, bool IsRos)
{
    /// <summary>Well above what a real clock gains or loses while it is being corrected.</summary>
    private const double RateTolerance = 0.01;

    /// <summary>September 2001. A simulator's time, or the time since a sensor was switched on, stays below it.</summary>
    private const double EarliestDate = 1e9;

    /// <summary>Whether it is known to be a simulator's clock, which runs at any pace.</summary>
    public bool IsSimulated { get; init; }

    /// <summary>By how much it is ahead of the <see cref="SteadyClock"/> at most.</summary>
    public double Lead => Seconds - Asked;

    /// <summary>By how much it is ahead at least.</summary>
    public double LeastLead => Seconds - Answered;

    public static bool IsDate(double seconds) => seconds >= EarliestDate;

    public static ClockReading Local()
    {
        double now = SteadyClock.Now;
        return new((DateTimeOffset.UtcNow - DateTimeOffset.UnixEpoch).TotalSeconds, now, now, false);
    }

    /// <summary>Whether a stamp may be by this clock: both are dates, or neither is.</summary>
    public bool CouldShow(double stamp) => stamp > 0 && IsDate(stamp) == IsDate(Seconds);

    /// <summary>Whether the readings rule out that the clock kept real time between them. A simulator's need not.</summary>
    public bool LeftRealTimeSince(ClockReading earlier) =>
        IsRos && earlier.IsRos && Seconds - earlier.Seconds is > 0 and var passed
        && (passed < (1 - RateTolerance) * (Asked - earlier.Answered)
            || passed > (1 + RateTolerance) * (Answered - earlier.Asked));
}
