using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>One moment on the clocks that a stamp may be by. A real sensor can run beside a simulator.</summary>
/// <param name="Usual">The date that rosapi gives, or else this computer's date.</param>
/// <param name="Simulator">A simulator's time, if one is known to run.</param>
internal readonly record struct Clocks(ClockReading Usual, ClockReading? Simulator)
{
    /// <summary>The reading that is nearest to a stamp, which is in seconds.</summary>
    public ClockReading Of(double stamp) =>
        Simulator is { } simulator && Math.Abs(stamp - simulator.Seconds) <= Math.Abs(stamp - Usual.Seconds) ? simulator : Usual;
}

/// <summary>Tells ROS's time. On ROS 2, rosapi gives the date even in a simulation, so <c>/clock</c> is followed too.</summary>
internal sealed class RosClock(BridgeSession session)
{
    /// <summary>Simulators tick up to 1,000 times a second, which would crowd out the sensors' messages.</summary>
    private static readonly Endpoint Topic = new(EndpointKind.Topic, "/clock") { Type = "rosgraph_msgs/Clock", MaxRate = 100 };

    /// <summary>A clock that does not tick in this time is paused, and shows what it last showed.</summary>
    private static readonly TimeSpan LongestTick = TimeSpan.FromSeconds(1);

    private readonly LatestMessage ticks = new(Topic);
    private bool lookedUp;
    private bool isPublished;
    private bool rosapiIsSimulated;

    /// <summary>The number of the tick after which a wait was last in vain. It is not waited for twice.</summary>
    private long pausedAt = -1;

    /// <summary>Subscribes to <c>/clock</c>, unless rosapi shows that this is needless.</summary>
    public async Task FollowAsync(CancellationToken cancellation)
    {
        if (lookedUp)
        {
            return;
        }

        List<string>? publishers = await session.Rosapi.PublishersAsync(Topic, cancellation);
        isPublished = publishers is [_, ..];
        if (isPublished)
        {
            ClockReading told = await session.Rosapi.ReadClockAsync(cancellation);
            rosapiIsSimulated = !ClockReading.IsDate(told.Seconds);
        }

        if (publishers is not [] && !rosapiIsSimulated)
        {
            session.Socket.Listen(Topic.Name, ticks.Add);
            session.Subscriptions.OpenForGood(Topic);
        }

        lookedUp = true;
    }

    public async Task<Clocks> ReadAsync(CancellationToken cancellation)
    {
        await FollowAsync(cancellation);
        Delivery known = ticks.Newest;
        double asked = SteadyClock.Now;
        ClockReading usual = await session.Rosapi.ReadClockAsync(cancellation);
        if (rosapiIsSimulated)
        {
            return new(ClockReading.Local(), usual.IsRos ? usual with { IsSimulated = true } : null);
        }

        bool mayTick = (isPublished || known.Number > 0) && known.Number != pausedAt;
        if (mayTick && !await session.Socket.InTimeAsync(ticks.After(known), LongestTick, cancellation))
        {
            pausedAt = known.Number;
        }

        JsonElement? time = ticks.Newest.Message.Field("clock");
        if (time is null)
        {
            return new(usual, null);
        }

        return new(usual, new ClockReading(RosTime.Of(time) / 1e9, asked, SteadyClock.Now, true) { IsSimulated = true });
    }
}
