using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>One message of a topic: when it came by our clock (s), its header's stamp (ns; 0 if none), and its values.</summary>
internal readonly record struct Sample(double Arrival, long Stamp, double[] Values)
{
    public double Seconds => Stamp / 1e9;

    /// <summary>By how much its stamp is ahead of our clock on arrival. Any delay makes it smaller.</summary>
    public double Lead => Seconds - Arrival;
}

/// <summary>Collects the chosen fields of a topic's messages as they come off the socket.</summary>
internal sealed class TopicSamples(RecordedTopic recorded, Func<double> now)
{
    private const int MostChannels = 1000;
    private const int MostValues = 4 << 20;

    /// <summary>What a message costs to keep beyond its values, counted in values.</summary>
    private const int Overhead = 6;

    private readonly Lock gate = new();
    private readonly List<Sample> samples = [];
    private readonly SubjectWatch subjects = new();
    private List<(string Channel, FieldPath Field)>? channels;
    private WrongAnswerException? problem;
    private (int Count, TaskCompletionSource Reached)? waiter;

    public RecordedTopic Recorded => recorded;

    public Endpoint Topic => recorded.Topic;

    /// <summary>Known from the first message on.</summary>
    public IEnumerable<string> Channels => channels!.Select(channel => channel.Channel);

    public int Count
    {
        get
        {
            lock (gate)
            {
                return samples.Count;
            }
        }
    }

    public void Add(JsonElement whole)
    {
        if (Topic.Select(whole) is not { } message)
        {
            return;
        }

        lock (gate)
        {
            try
            {
                if (problem is null && !recorded.Fields.All(field => field.Field.IsOfOtherJoints(message)))
                {
                    samples.Add(Read(message));
                }
            }
            catch (WrongAnswerException wrong)
            {
                problem = wrong;
            }

            Wake();
        }
    }

    /// <summary>Ends once so many messages have come, or one that cannot be used.</summary>
    public Task Reaching(int count)
    {
        lock (gate)
        {
            TaskCompletionSource reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
            waiter = (count, reached);
            Wake();
            return reached.Task;
        }
    }

    public List<Sample> From(int first)
    {
        lock (gate)
        {
            return samples[first..];
        }
    }

    private void Wake()
    {
        if (problem is not null)
        {
            waiter?.Reached.TrySetException(problem);
        }
        else if (samples.Count >= waiter?.Count)
        {
            waiter?.Reached.TrySetResult();
        }
    }

    private Sample Read(JsonElement message)
    {
        channels ??= [.. recorded.Fields.SelectMany(field => field.Field.Leaves(message).DefaultIfEmpty("")
            .Select(leaf => (field.Channel + leaf, new FieldPath(field.Field + leaf)))).Take(MostChannels + 1)];
        if (channels.Count > MostChannels || (samples.Count + 1L) * (channels.Count + Overhead) > MostValues)
        {
            throw new WrongAnswerException(
                $"the {recorded.Topic} is past the limits of {MostChannels} channels and {MostValues * sizeof(double) >> 20} MB "
                + "for a recording. Record fewer fields, or for a shorter time.");
        }

        channels.ForEach(channel => subjects.RequireSame(Topic, channel.Field, message));
        return new(now(), RosTime.Of(RosTime.Stamp(message)), [.. channels.Select(
            channel => channel.Field.Find(message)?.AsSample()
                ?? throw channel.Field.Missing(recorded.Topic, "number", message))]);
    }
}
