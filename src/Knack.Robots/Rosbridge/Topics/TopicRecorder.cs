namespace Knack.Robots.Rosbridge;

/// <summary>
/// Records topics from the last message before a sensing action to the first one after it. The action's reply overtakes queued
/// messages, so "after" goes by the stamps.
/// </summary>
internal sealed class TopicRecorder(BridgeSession session)
{
    /// <summary>One message proves a subscription, but it may be an old one that was latched.</summary>
    private const int MessagesBeforeStart = 2;

    /// <summary>In seconds. A lag between these is logged, and waited out before the move.</summary>
    private const double ShortestLag = 0.1, LongestLag = MoveTimes.LongestLag;

    /// <summary>In seconds. An action that lasts longer without a single message has not been recorded.</summary>
    private const double LongestUnheard = 0.5;

    private readonly Dictionary<(Endpoint Topic, bool IsSimulated), Backlog> backlogs = [];

    public async Task<Recording> RecordAsync(
        IReadOnlyList<RecordedTopic> topics, Func<Task> action, CancellationToken cancellation)
    {
        List<TopicSamples> all = [.. topics.Select(topic => new TopicSamples(topic, () => SteadyClock.Now))];
        List<IDisposable> listening = [.. all.Select(samples => session.Socket.Listen(samples.Topic.Name, message =>
        {
            session.Rosapi.NoteSpelling(RosTime.Stamp(message));
            samples.Add(message);
        }))];
        try
        {
            (Clocks before, TimeSpan lag) = await StartAsync(all, cancellation);
            await Task.Delay(lag, cancellation);
            List<int> starts = [.. all.Select(samples => samples.Count - 1)];
            double began = SteadyClock.Now;
            await action();
            double replied = SteadyClock.Now;
            await Task.Delay(lag, cancellation);
            double ended = SteadyClock.Now;
            bool unheard = all[0].Count == starts[0] + 1;
            MoveTimes move = new(before, replied, ended, await session.Clock.ReadAsync(cancellation));
            if (unheard && ended - began > LongestUnheard)
            {
                // If the messages are only held up, two that are stamped within the action come before long.
                await AwaitAsync(all[0], starts[0] + 2, all[0].Recorded.MaxGap, FellSilent, cancellation);
            }

            List<TopicSeries> series = [];
            foreach ((TopicSamples samples, int start) in all.Zip(starts))
            {
                int end = await AwaitEndAsync(samples, start, move, cancellation);
                series.Add(new(samples.Recorded, [.. samples.Channels], samples.From(start)[..(end - start + 1)]));
            }

            return series[0].Samples.Count == 2 && ended - began > LongestUnheard
                ? throw FellSilent(all[0].Topic)
                : Join(series);
        }
        finally
        {
            listening.ForEach(listener => listener.Dispose());
            all.ForEach(samples => session.Subscriptions.Release(samples.Topic));
        }
    }

    private static WrongAnswerException FellSilent(Endpoint topic) => new($"the {topic} fell silent during the recording.");

    private Recording Join(List<TopicSeries> series)
    {
        foreach (TopicSeries topic in series)
        {
            if (session.Rosapi.KnownVersion != 1 && topic.LostShare() is > TopicSeries.NotableLoss and double share)
            {
                session.LogOnce(
                    $"{topic.Recorded.Topic} loses messages",
                    $"By its stamps, the {topic.Recorded.Topic} lacks about {100 * share:0}% of its messages. A ROS 2 bridge "
                    + "queues only ten and forwards at most 1,000 a second, so record fewer or slower topics.");
            }
        }

        return Resampling.Join(series, session.Log);
    }

    /// <summary>
    /// Waits until every topic is heard, and returns how late its messages seem. A slow bridge cannot be told from a clock that
    /// is behind, so the recording waits that long before and after the action, and holds all of it either way.
    /// </summary>
    private async Task<(Clocks Clocks, TimeSpan Lag)> StartAsync(List<TopicSamples> all, CancellationToken cancellation)
    {
        await session.Clock.FollowAsync(cancellation);
        List<bool> subscribed = [];
        foreach (TopicSamples samples in all)
        {
            subscribed.Add(await session.Subscriptions.OpenAsync(samples.Topic, cancellation));
        }

        foreach (TopicSamples samples in all)
        {
            await AwaitAsync(samples, MessagesBeforeStart, session.Patience, session.Subscriptions.Silence, cancellation);
        }

        double lag = 0;
        Clocks clocks = await session.Clock.ReadAsync(cancellation);
        foreach ((TopicSamples samples, bool isNew) in all.Zip(subscribed))
        {
            double backlog = await AwaitBacklogAsync(samples, isNew, cancellation);
            List<Sample> heard = samples.From(0);

            // A simulator's stamps say nothing about real seconds, and its own clock tells the end exactly.
            if (!MoveTimes.IsOnSimulator(clocks, heard[^1]))
            {
                double age = ClockReading.Local().Lead - heard.Max(sample => sample.Lead);
                lag = Math.Max(lag, Math.Max(backlog, age < LongestLag ? age : 0));
            }
        }

        if (lag > ShortestLag)
        {
            session.Log(
                $"Messages are {lag:0.0#} s old when they arrive, so the recording is that much longer. Check the clocks.");
        }

        return (clocks, TimeSpan.FromSeconds(lag > ShortestLag ? lag : 0));
    }

    /// <summary>Keeps the robot still while a topic is much later than in earlier recordings. Returns what is left.</summary>
    private async Task<double> AwaitBacklogAsync(TopicSamples samples, bool isNew, CancellationToken cancellation)
    {
        for (double began = SteadyClock.Now; TopicSeries.AreStamped(samples.From(0));)
        {
            Clocks clocks = await session.Clock.ReadAsync(cancellation);
            ClockReading clock = clocks.Of(samples.From(0)[^1].Seconds);

            // Without ROS's clock, a simulator's stamps fall behind ours for good. A new subscription has no backlog of its own.
            if (!backlogs.TryGetValue((samples.Topic, clock.IsSimulated), out Backlog? backlog) || (isNew && !clock.IsRos))
            {
                backlog = backlogs[(samples.Topic, clock.IsSimulated)] = new();
            }

            double behind = backlog.Measure(samples.From(0), clock);
            if (behind <= Backlog.Longest)
            {
                return behind;
            }

            if (SteadyClock.Since(began) > session.Patience)
            {
                throw Backlog.Fault(samples.Topic, clock, behind);
            }

            // A ROS 2 bridge queues too little for a new subscription to help, and ending one has crashed it.
            if (!isNew && session.Rosapi.KnownVersion != 2)
            {
                session.Subscriptions.Close(samples.Topic);
                await session.Subscriptions.OpenAsync(samples.Topic, cancellation);
                isNew = true;
            }

            await AwaitAsync(
                samples, samples.Count + MessagesBeforeStart, session.Patience, session.Subscriptions.Silence, cancellation);
        }

        return 0;
    }

    /// <summary>Waits for the first message from after the action and for any backlog to clear, and returns its index.</summary>
    private async Task<int> AwaitEndAsync(TopicSamples samples, int start, MoveTimes move, CancellationToken cancellation)
    {
        List<Sample> heard = samples.From(0);
        double ended = move.Ended;
        ClockReading after = move.After.Of(heard[start].Seconds);
        bool simulated = move.IsSimulated(heard[start]);
        for (double lead = Backlog.Quickest(heard).Lead; ;)
        {
            Sample last = heard[^1];
            double end = simulated ? after.Seconds : move.LastStamp(lead);
            double behind = simulated ? end - last.Seconds : lead - last.Lead;
            if (last.Arrival > ended && !TopicSeries.AreStamped(heard))
            {
                return heard.FindIndex(start + 1, sample => sample.Arrival > ended);
            }

            if ((simulated || last.Arrival > ended) && last.Seconds > end && behind <= Backlog.Longest)
            {
                return heard.FindIndex(start + 1, sample => sample.Seconds > end);
            }

            if (last.Arrival - ended > session.Patience.TotalSeconds)
            {
                throw Backlog.Fault(samples.Topic, after, behind);
            }

            await AwaitAsync(samples, heard.Count + 1, session.Patience, FellSilent, cancellation);
            List<Sample> more = samples.From(heard.Count);
            heard.AddRange(more);
            lead = Math.Max(lead, more.Max(sample => sample.Lead));
        }
    }

    private async Task AwaitAsync(
        TopicSamples samples, int count, TimeSpan limit, Func<Endpoint, WrongAnswerException> silence,
        CancellationToken cancellation)
    {
        if (!await session.Socket.InTimeAsync(samples.Reaching(count), limit, cancellation))
        {
            throw silence(samples.Topic);
        }
    }
}
