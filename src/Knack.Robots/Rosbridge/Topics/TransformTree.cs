using System.Text.Json;
using Knack.Poses;

namespace Knack.Robots.Rosbridge;

/// <summary>The latest transform of one frame.</summary>
/// <param name="Child">The frame.</param>
/// <param name="Parent">The frame that it is given in.</param>
/// <param name="Placement">Where it lies there, or null if its numbers are no pose.</param>
/// <param name="Seconds">Its stamp, or 0 if it has none.</param>
/// <param name="Number">Its number among all that have come, from 1.</param>
internal sealed record TransformLink(string Child, string Parent, Placement? Placement, double Seconds, long Number)
{
    public bool IsStatic { get; init; }
}

/// <summary>The way between two frames, by way of the nearest frame that both hang from.</summary>
/// <param name="FromFrame">The links from the frame that is wanted up to that one.</param>
/// <param name="FromParent">The links from the frame that it is wanted in up to that one.</param>
internal sealed record TransformChain(List<TransformLink> FromFrame, List<TransformLink> FromParent)
{
    public IEnumerable<TransformLink> Links => FromFrame.Concat(FromParent);

    /// <summary>Null if a link is no pose.</summary>
    public MeasuredPose? Pose => (Joined(FromParent)?.Inverse * Joined(FromFrame))?.AsPose;

    private static Placement? Joined(List<TransformLink> upwards) =>
        upwards.Aggregate((Placement?)Placement.Identity, (below, link) => link.Placement * below);
}

/// <summary>Keeps each frame's newest transform, as messages come off the socket. As in tf2, a frame has one parent.</summary>
internal sealed class TransformTree
{
    /// <summary>A node that makes up a new frame for every detection must not fill the memory.</summary>
    private const int MostFrames = 10_000;

    private readonly Lock gate = new();
    private readonly Dictionary<string, TransformLink> links = [];
    private long count;
    private (Func<bool> IsMet, TaskCompletionSource Met)? waiter;

    /// <summary>The number of the latest transform.</summary>
    public long Count => Interlocked.Read(ref count);

    public List<string> Frames()
    {
        lock (gate)
        {
            return [.. links.Values.SelectMany(link => new[] { link.Parent, link.Child }).Distinct()];
        }
    }

    /// <summary>Takes in a list of transforms, or a single one.</summary>
    public void Add(JsonElement message, bool isStatic)
    {
        IEnumerable<JsonElement> transforms =
            message.Field(FrameChoice.List) is { ValueKind: JsonValueKind.Array } list ? list.EnumerateArray() : [message];
        lock (gate)
        {
            foreach (JsonElement transform in transforms)
            {
                Keep(transform, isStatic);
            }

            Wake();
        }
    }

    /// <summary>Null if nothing connects the two frames.</summary>
    public TransformChain? Between(string frame, string parent)
    {
        lock (gate)
        {
            List<TransformLink> fromFrame = Upwards(frame);
            List<TransformLink> fromParent = Upwards(parent);
            List<string> aboveFrame = [frame, .. fromFrame.Select(link => link.Parent)];
            List<string> aboveParent = [parent, .. fromParent.Select(link => link.Parent)];
            return aboveFrame.Intersect(aboveParent).FirstOrDefault() is { } common
                ? new(fromFrame[..aboveFrame.IndexOf(common)], fromParent[..aboveParent.IndexOf(common)])
                : null;
        }
    }

    /// <summary>Ends once a condition holds. It takes the place of any earlier wait.</summary>
    public Task Until(Func<bool> isMet)
    {
        lock (gate)
        {
            TaskCompletionSource met = new(TaskCreationOptions.RunContinuationsAsynchronously);
            waiter = (isMet, met);
            Wake();
            return met.Task;
        }
    }

    private void Keep(JsonElement transform, bool isStatic)
    {
        if (FrameChoice.Of(transform) is not { Parent: { Length: > 0 } parent } frames
            || PoseMessage.In(transform) is not { } pose)
        {
            return;
        }

        if (links.Count >= MostFrames && !links.ContainsKey(frames.Child))
        {
            // The half that has been silent longest goes, and the static ones go last, since they never come again.
            links.Values.OrderBy(link => (link.IsStatic, link.Number)).Take(MostFrames / 2).ToList()
                .ForEach(link => links.Remove(link.Child));
        }

        long number = Interlocked.Increment(ref count);
        double seconds = pose.Stamp / 1e9;
        links[frames.Child] = new(frames.Child, parent, Placement.Of(pose.Pose), seconds, number) { IsStatic = isStatic };
    }

    /// <summary>It ends at the root, or where wrong transforms would lead in a circle.</summary>
    private List<TransformLink> Upwards(string frame)
    {
        List<TransformLink> way = [];
        HashSet<string> passed = [frame];
        while (links.TryGetValue(frame, out TransformLink? link) && passed.Add(link.Parent))
        {
            way.Add(link);
            frame = link.Parent;
        }

        return way;
    }

    private void Wake()
    {
        if (waiter is { } waiting && waiting.IsMet())
        {
            waiter = null;
            waiting.Met.SetResult();
        }
    }
}
