namespace Knack.Robots.Rosbridge;

/// <summary>When a recorded move took place, and what that means for a topic's stamps.</summary>
/// <param name="Before">The clocks before it.</param>
/// <param name="Replied">When its reply came, by the <see cref="SteadyClock"/>.</param>
/// <param name="Ended">When the wait for late messages was over, by the same clock.</param>
/// <param name="After">The clocks after that.</param>
internal sealed record MoveTimes(Clocks Before, double Replied, double Ended, Clocks After)
{
    /// <summary>In seconds. Stamps that are further behind a clock than this are not by that clock.</summary>
    public const double LongestLag = 3;

    /// <summary>Whether a message that has just come is stamped by a clock that is known to be a simulator's.</summary>
    public static bool IsOnSimulator(Clocks now, Sample sample) =>
        now.Of(sample.Seconds) is { IsSimulated: true } clock && Math.Abs(clock.Seconds - sample.Seconds) < LongestLag;

    /// <summary>
    /// Whether a topic, given its last message before the move, keeps a simulator's uneven time. The clock that was read after
    /// the move then tells its end.
    /// </summary>
    public bool IsSimulated(Sample start)
    {
        ClockReading before = Before.Of(start.Seconds);
        ClockReading after = After.Of(start.Seconds);
        bool isByClock = start.Seconds > before.Seconds - LongestLag && start.Seconds <= after.Seconds;
        return isByClock && (after.IsSimulated || after.LeftRealTimeSince(before));
    }

    /// <summary>The latest stamp that a message from within the move can have, on a topic that keeps real time.</summary>
    /// <param name="lead">How far the stamp of the topic's quickest message was ahead of our clock.</param>
    public double LastStamp(double lead)
    {
        // This suits any clock, but is early by the quickest message's delay, which on a busy bridge is long.
        double byMessages = Ended + lead;

        // This is right if the stamps are by ROS's clock. If they are a little behind it, the recording is only longer.
        double clockLead = ClockLead();
        bool mayBeByClock = clockLead - lead < LongestLag;
        return mayBeByClock ? Math.Max(byMessages, Replied + clockLead) : byMessages;
    }

    /// <summary>
    /// How far ROS's clock is ahead of the steady one. A reading only bounds that, the more loosely the busier the bridge is. So
    /// this computer's date is taken where it lies within the bounds, and recordings do not grow with the load.
    /// </summary>
    private double ClockLead()
    {
        double most = Math.Min(Before.Usual.Lead, After.Usual.Lead);
        double least = Math.Max(Before.Usual.LeastLead, After.Usual.LeastLead);
        double byDate = ClockReading.Local().Lead;
        return byDate >= least && byDate <= most ? byDate : most;
    }
}
