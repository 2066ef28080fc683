using System.Collections.Concurrent;
using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// The topics that a session subscribes to. They stay open, because ending a subscription has crashed ROS 2 bridges. On ROS 1
/// they end after each use, which is safe there and discards whatever the bridge has queued.
/// </summary>
internal sealed class Subscriptions(BridgeSession session, RosbridgeSettings settings)
{
    private readonly ConcurrentDictionary<string, string> ids = [];
    private readonly ConcurrentDictionary<string, bool> permanent = [];

    /// <summary>Subscribes unless that is done, and tells whether it did. Only a message proves that it worked.</summary>
    public async Task<bool> OpenAsync(Endpoint topic, CancellationToken cancellation, bool forGood = false)
    {
        if (forGood)
        {
            permanent[topic.Name] = true;
        }

        if (ids.ContainsKey(topic.Name))
        {
            return false;
        }

        await session.Rosapi.RequireTypeAsync(topic, cancellation);
        return Subscribe(topic);
    }

    /// <summary>Subscribes at once, with no question to rosapi, for as long as the session lasts.</summary>
    public void OpenForGood(Endpoint topic)
    {
        permanent[topic.Name] = true;
        Subscribe(topic);
    }

    /// <summary>Says that a topic is not needed for now.</summary>
    public void Release(Endpoint topic)
    {
        if (session.Rosapi.KnownVersion == 1)
        {
            Close(topic);
        }
    }

    public void Close(Endpoint topic)
    {
        if (!permanent.ContainsKey(topic.Name) && ids.TryRemove(topic.Name, out string? id))
        {
            session.Socket.Post(new() { ["op"] = "unsubscribe", ["id"] = id, ["topic"] = topic.Name });
        }
    }

    /// <summary>The fault for a topic that sent nothing. The next try subscribes anew, and so matches the QoS anew.</summary>
    public WrongAnswerException Silence(Endpoint topic)
    {
        Close(topic);
        return new(
            $"the {topic} stayed silent for {session.Patience.TotalSeconds} s, and the bridge gives no reasons. Check the name, "
            + $"the type ({topic.Type}), any joint's name, that it is being published, and the bridge's own log. "
            + (topic.Frame is null ? "" : "Knack does not chain transforms for numbers, so use a pose or publish this very one. ")
            + "On ROS 2, start the publisher first.");
    }

    private bool Subscribe(Endpoint topic)
    {
        string id = BridgeSocket.NewId();
        if (!ids.TryAdd(topic.Name, id))
        {
            return false;
        }

        // Without a throttle, nothing is lost. With one, a queue of one keeps the newest message, which may be the last.
        JsonObject request = new() { ["op"] = "subscribe", ["id"] = id, ["topic"] = topic.Name, ["type"] = topic.Type };
        if (settings.MaxRateOf(topic) is { } rate)
        {
            request["throttle_rate"] = (int)Math.Ceiling(1000 / rate);
            request["queue_length"] = 1;
        }

        session.Socket.Post(request);
        return true;
    }
}
