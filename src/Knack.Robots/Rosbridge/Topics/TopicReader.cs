using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// Finds what a topic says now. Its first message will not do: a new ROS 2 subscription replays up to ten old ones, oldest first,
/// and the reply to a move can overtake the message that tells the move's outcome.
/// </summary>
internal sealed class TopicReader(BridgeSession session)
{
    private static readonly TimeSpan ReplayTime = TimeSpan.FromMilliseconds(200);

    /// <summary>A message that is stamped before the request counts as the last if no other follows in this time.</summary>
    private static readonly TimeSpan SuccessorTime = TimeSpan.FromSeconds(2);

    private readonly Dictionary<(string Topic, FrameChoice? Frame), LatestMessage> topics = [];

    /// <summary>The newest message, once the topic has had time to settle.</summary>
    /// <param name="topic">The topic.</param>
    /// <param name="measures">What will be read from the message. A state or verdict has none.</param>
    /// <param name="timeout">The request's time-out, of which waiting on a topic that may be latched takes only a part.</param>
    /// <param name="cancellation">Gives the wait up.</param>
    public async Task<TopicAnswer> ReadAsync(
        Endpoint topic, IReadOnlyList<MeasureField> measures, TimeSpan timeout, CancellationToken cancellation)
    {
        if (!topics.TryGetValue((topic.Name, topic.Frame), out LatestMessage? latest))
        {
            latest = topics[(topic.Name, topic.Frame)] = new(topic);
            session.Socket.Listen(topic.Name, latest.Add);
        }

        latest.BeginReading(measures);
        try
        {
            Delivery before = latest.Newest;
            Clocks asked = await session.Clock.ReadAsync(cancellation);
            await SettleAsync(topic, latest, before, Shorter(session.Patience, timeout / 3), cancellation);
            ClockReading clock = asked.Of(latest.Newest.Seconds);
            bool isCurrent = !topic.ChecksAge
                || await CatchUpAsync(topic, latest, clock, Shorter(SuccessorTime, timeout / 3), cancellation);
            Delivery answer = latest.EndReading();
            session.Rosapi.NoteSpelling(RosTime.Stamp(answer.Message));
            return new(answer.Message, answer.Seconds, clock, isCurrent);
        }
        finally
        {
            session.Subscriptions.Release(topic);
        }
    }

    private static TimeSpan Shorter(TimeSpan one, TimeSpan other) => one < other ? one : other;

    /// <summary>Ends with a message that came after the request, or with the last one of a latched topic.</summary>
    private async Task SettleAsync(
        Endpoint topic, LatestMessage latest, Delivery before, TimeSpan longestPeriod, CancellationToken cancellation)
    {
        if (await session.Subscriptions.OpenAsync(topic, cancellation))
        {
            await AwaitReplayAsync(topic, latest, before, cancellation);
            return;
        }

        await Task.Delay(topic.Settle, session.Socket.Timers, cancellation);
        if (latest.Newest.Number > before.Number
            || (latest.IsLatched
                ? await session.Rosapi.PublishersAsync(topic, cancellation) is not []
                : await session.Socket.InTimeAsync(
                    latest.After(before), SteadyClock.Left(longestPeriod, before.Arrival), cancellation)))
        {
            return;
        }

        // Latched, or dead? Only a new subscription tells, so it is made once.
        session.Subscriptions.Close(topic);
        await session.Subscriptions.OpenAsync(topic, cancellation);
        latest.IsLatched = false;
        await AwaitReplayAsync(topic, latest, before, cancellation);
        latest.IsLatched = before.Number > 0 && JsonElement.DeepEquals(before.Message, latest.Newest.Message);
    }

    private async Task AwaitReplayAsync(Endpoint topic, LatestMessage latest, Delivery before, CancellationToken cancellation)
    {
        if (!await session.Socket.InTimeAsync(latest.After(before), session.Patience, cancellation))
        {
            throw session.Subscriptions.Silence(topic);
        }

        await Task.Delay(topic.Settle > ReplayTime ? topic.Settle : ReplayTime, session.Socket.Timers, cancellation);
    }

    /// <summary>
    /// Waits for a message that is stamped after the request. False if the topic ended on an older one, or only repeats it.
    /// </summary>
    private async Task<bool> CatchUpAsync(
        Endpoint topic, LatestMessage latest, ClockReading asked, TimeSpan longestPeriod, CancellationToken cancellation)
    {
        double began = SteadyClock.Now;
        for (Delivery known = latest.Newest; known.Stamp > 0 && known.Seconds < asked.Seconds; known = latest.Newest)
        {
            if (!await session.Socket.InTimeAsync(latest.NewsAfter(known), longestPeriod, cancellation))
            {
                return false;
            }

            // A stamp that stands still while the content changes was set only once.
            Delivery news = latest.Newest;
            if (news.Stamp == known.Stamp)
            {
                break;
            }

            if (asked.Seconds - news.Seconds > session.Patience.TotalSeconds)
            {
                session.LogOnce(
                    $"{topic} has its own clock",
                    $"The stamps of the {topic} are over {session.Patience.TotalSeconds} s behind ROS's time. They are taken "
                    + "to be by another clock, so nothing shows when a message is late.");
                break;
            }

            if (SteadyClock.Since(began) > session.Patience)
            {
                throw Backlog.Fault(topic, asked, SteadyClock.Now - asked.Asked);
            }
        }

        return true;
    }
}
