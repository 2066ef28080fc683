using System.Diagnostics;
using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>Records topics from the last message before a sensing action to the first one after it.</summary>
internal sealed class TopicRecorder(BridgeSocket socket, TimeSpan patience, Action<string>? log)
{
    /// <summary>One message proves a subscription, but it may be an old one that was latched.</summary>
    private const int MessagesBeforeStart = 2;

    /// <summary>In seconds. Stamps that are older than the longest lag on arrival are by another clock.</summary>
    private const double ShortestLag = 0.1, LongestLag = 3;

    /// <summary>An action that lasts longer without a single message has not been recorded.</summary>
    private static readonly TimeSpan LongestUnheard = TimeSpan.FromSeconds(0.5);

    /// <summary>A topic's next message, or its latched one.</summary>
    public async Task<JsonElement> NextAsync(Endpoint topic, CancellationToken cancellation)
    {
        TaskCompletionSource<JsonElement> next = new(TaskCreationOptions.RunContinuationsAsynchronously);
        Action unsubscribe = socket.Subscribe(topic, message => next.TrySetResult(message));
        try
        {
            return await socket.InTimeAsync(next.Task, patience, cancellation)
                ? await next.Task
                : throw Silence(topic);
        }
        finally
        {
            unsubscribe();
        }
    }

    public async Task<Recording> RecordAsync(
        IReadOnlyList<RecordedTopic> topics, Func<Task> action, CancellationToken cancellation)
    {
        (long began, DateTimeOffset date) = (Stopwatch.GetTimestamp(), DateTimeOffset.UtcNow);
        List<TopicTape> tapes =
            [.. topics.Select(topic => new TopicTape(topic, () => Stopwatch.GetElapsedTime(began).TotalSeconds))];
        List<Action> unsubscribe = [.. tapes.Select(tape => socket.Subscribe(tape.Recorded.Topic, tape.Add))];
        try
        {
            await AwaitAsync(tapes, _ => MessagesBeforeStart, Silence, cancellation);
            TimeSpan lag = Lag(tapes, date);
            await Task.Delay(lag, cancellation);
            List<int> starts = [.. tapes.Select(tape => tape.Count - 1)];
            long moved = Stopwatch.GetTimestamp();
            await action();
            await Task.Delay(lag, cancellation);
            if (tapes[0].Count == starts[0] + 1 && Stopwatch.GetElapsedTime(moved) > LongestUnheard)
            {
                throw FellSilent(tapes[0].Recorded.Topic);
            }

            await AwaitAsync(tapes, tape => tape.Count + 1, FellSilent, cancellation);
            return Resampling.Join(
                [.. tapes.Zip(starts, (tape, start) => new Track(tape.Recorded, [.. tape.Channels], tape.From(start)))], log);
        }
        finally
        {
            unsubscribe.ForEach(end => end());
        }

        static WrongAnswerException FellSilent(Endpoint topic) => new($"the {topic} fell silent during the recording.");
    }

    /// <summary>
    /// How late messages seem to arrive. A slow bridge cannot be told from a clock that is behind, so the recording waits that
    /// long before and after the action, and holds all of it either way.
    /// </summary>
    private TimeSpan Lag(List<TopicTape> tapes, DateTimeOffset began)
    {
        double Age(Sample sample) => (began - DateTimeOffset.UnixEpoch).TotalSeconds + sample.Arrival - (sample.Stamp / 1e9);
        double lag = tapes.Select(tape => tape.From(0).Min(Age))
            .Where(age => age is > ShortestLag and < LongestLag).DefaultIfEmpty().Max();
        if (lag > 0)
        {
            log?.Invoke(
                $"Messages are {lag:0.0#} s old when they arrive, so the recording is that much longer. Check the clocks.");
        }

        return TimeSpan.FromSeconds(lag);
    }

    private WrongAnswerException Silence(Endpoint topic) => new(
        $"the {topic} stayed silent for {patience.TotalSeconds} s, and the bridge gives no reasons. Check the name, the type "
        + $"({topic.Type}), any joint's name, that it is being published, and the bridge's own log. "
        + "On ROS 2, start the publisher first.");

    private async Task AwaitAsync(
        List<TopicTape> tapes, Func<TopicTape, int> count, Func<Endpoint, WrongAnswerException> silence,
        CancellationToken cancellation)
    {
        foreach ((TopicTape tape, Task reached) in tapes.Select(tape => (tape, tape.Reaching(count(tape)))).ToList())
        {
            if (!await socket.InTimeAsync(reached, patience, cancellation))
            {
                throw silence(tape.Recorded.Topic);
            }
        }
    }
}
