using System.Collections.Concurrent;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// Who would hear a command. Listening for its <see cref="Echo"/> makes the bridge a subscriber, so a node that also publishes
/// to the topic counts only if it subscribed before Knack did. All of a robot's connections share this.
/// </summary>
internal sealed class Audience
{
    private readonly ConcurrentDictionary<string, List<string>> earlier = [];

    /// <summary>Call it before subscribing to the topic.</summary>
    public async Task NoteAsync(Rosapi rosapi, Endpoint topic, CancellationToken cancellation)
    {
        if (!earlier.ContainsKey(topic.Name))
        {
            earlier.TryAdd(topic.Name, await rosapi.SubscribersAsync(topic, cancellation) ?? []);
        }
    }

    /// <summary>The nodes, or null without rosapi.</summary>
    public async Task<List<string>?> OfAsync(Rosapi rosapi, Endpoint topic, CancellationToken cancellation)
    {
        if (await rosapi.SubscribersAsync(topic, cancellation) is not { } subscribers)
        {
            return null;
        }

        List<string> publishers = await rosapi.PublishersAsync(topic, cancellation) ?? [];
        IEnumerable<string> doubtful = publishers.Except(earlier.GetValueOrDefault(topic.Name, []));
        return [.. subscribers.Except(doubtful)];
    }
}
