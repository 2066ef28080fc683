using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>A message with its number in its topic, from 1, and its arrival by the <see cref="SteadyClock"/>.</summary>
internal sealed record Delivery(long Number, double Arrival, JsonElement Message)
{
    /// <summary>The stamp of what is read from it, in nanoseconds, or 0 if it has none.</summary>
    public long Stamp { get; init; }

    public double Seconds => Stamp / 1e9;

    /// <summary>The number of the first message that held this measurement. A node may send one again and again.</summary>
    public long FirstNumber { get; init; }
}

/// <summary>Keeps the newest message of a topic, or of one frame on it, as messages come off the socket.</summary>
internal sealed class LatestMessage(Endpoint topic)
{
    private readonly Lock gate = new();
    private readonly SubjectWatch subjects = new();
    private volatile Delivery newest = new(0, SteadyClock.Now, default);
    private IReadOnlyList<MeasureField> measures = [];
    private WrongAnswerException? mixing;
    private (Func<Delivery, bool> IsAwaited, TaskCompletionSource Arrived)? waiter;

    /// <summary>It has the number 0 until a message has come.</summary>
    public Delivery Newest => newest;

    /// <summary>Whether the topic has proved that its last message holds however long it stays silent.</summary>
    public bool IsLatched { get; set; }

    /// <summary>Says which measures will be read, if any. Messages that hold only other joints then do not count.</summary>
    public void BeginReading(IReadOnlyList<MeasureField> wanted)
    {
        lock (gate)
        {
            measures = wanted;
            mixing = null;
            newest = newest with { Stamp = MeasureField.StampOf(measures, newest.Message) };
        }
    }

    /// <summary>The newest message.</summary>
    /// <exception cref="WrongAnswerException">A measure's path has led to different frames or joints.</exception>
    public Delivery EndReading()
    {
        lock (gate)
        {
            return mixing is null ? newest : throw mixing;
        }
    }

    public void Add(JsonElement whole)
    {
        lock (gate)
        {
            if (topic.Select(whole) is not { } message || IsOfOtherJoints(message))
            {
                return;
            }

            WatchSubjects(message);
            long number = newest.Number + 1;
            bool isRepeated = measures.Count > 0 && MeasureField.AreAlike(measures, newest.Message, message);
            newest = new(number, SteadyClock.Now, message)
            {
                Stamp = MeasureField.StampOf(measures, message),
                FirstNumber = isRepeated ? newest.FirstNumber : number,
            };
            Wake();
        }
    }

    /// <summary>Ends once a later message than this one has come.</summary>
    public Task After(Delivery known) => Await(delivery => delivery.Number > known.Number);

    /// <summary>Ends once a later message has come that is not this measurement again.</summary>
    public Task NewsAfter(Delivery known) => Await(delivery => delivery.FirstNumber > known.Number);

    private bool IsOfOtherJoints(JsonElement message) =>
        measures.Count > 0 && measures.All(measure => measure.Field.IsOfOtherJoints(message));

    private void WatchSubjects(JsonElement message)
    {
        try
        {
            foreach (MeasureField measure in measures)
            {
                subjects.RequireSame(topic, measure.Field, message);
            }
        }
        catch (WrongAnswerException wrong)
        {
            mixing = wrong;
        }
    }

    private Task Await(Func<Delivery, bool> isAwaited)
    {
        lock (gate)
        {
            TaskCompletionSource arrived = new(TaskCreationOptions.RunContinuationsAsynchronously);
            waiter = (isAwaited, arrived);
            Wake();
            return arrived.Task;
        }
    }

    private void Wake()
    {
        if (waiter is { } waiting && waiting.IsAwaited(newest))
        {
            waiting.Arrived.TrySetResult();
        }
    }
}
