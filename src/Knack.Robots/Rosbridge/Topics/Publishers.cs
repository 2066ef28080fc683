using System.Collections.Concurrent;
using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// The topics that a session publishes to. None is ever given up, since on ROS 1 advertising it again can fail, and none is
/// latched, since a controller that restarts would then repeat the last move.
/// </summary>
internal sealed class Publishers(BridgeSession session, Audience audience, bool awaitsEchoes)
{
    /// <summary>What is published before a subscriber has connected is lost, and the bridge does not say when it has.</summary>
    public static readonly TimeSpan ConnectingTime = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, double> advertised = [];

    public bool AwaitsEchoes => awaitsEchoes;

    /// <summary>Advertises a topic unless that is done, and returns how long its subscribers may still need to connect.</summary>
    public TimeSpan Advertise(Endpoint topic)
    {
        if (advertised.TryAdd(topic.Name, SteadyClock.Now))
        {
            session.Socket.Post(new() { ["op"] = "advertise", ["topic"] = topic.Name, ["type"] = topic.Type });

            // After advertising, so that a ROS 2 bridge matches the QoS. An action's own topics have its status for proof.
            if (awaitsEchoes && topic.Kind == EndpointKind.Publish)
            {
                session.Subscriptions.OpenForGood(topic);
            }
        }

        return SteadyClock.Left(ConnectingTime, advertised[topic.Name]);
    }

    /// <summary>Makes sure, as far as rosapi can tell, that a message to this topic would be heard.</summary>
    public async Task ConnectAsync(Endpoint topic, CancellationToken cancellation)
    {
        await session.Rosapi.RequireTypeAsync(topic, cancellation);
        await audience.NoteAsync(session.Rosapi, topic, cancellation);
        await Task.Delay(Advertise(topic), cancellation);
        if (await ListenersAsync(topic, cancellation) is [])
        {
            throw new WrongAnswerException(
                $"nobody subscribes to the {topic}. Check its name, and that its controller is running.");
        }
    }

    /// <summary>The nodes that would hear a command, or null without rosapi.</summary>
    public Task<List<string>?> ListenersAsync(Endpoint topic, CancellationToken cancellation) =>
        audience.OfAsync(session.Rosapi, topic, cancellation);

    /// <summary>Waits until a published command has appeared on its topic, unless the project file does without that.</summary>
    public async Task ConfirmAsync(Endpoint topic, Echo echo, TimeSpan limit, CancellationToken cancellation)
    {
        if (awaitsEchoes && !await session.Socket.InTimeAsync(echo.Heard, limit, cancellation))
        {
            throw Echo.Missing(topic);
        }
    }

    /// <summary>Ends when the message has been handed to the network.</summary>
    public Task PublishAsync(Endpoint topic, JsonObject message, CancellationToken withdrawal = default)
    {
        Advertise(topic);
        return session.Socket.SendAsync(new() { ["op"] = "publish", ["topic"] = topic.Name, ["msg"] = message }, withdrawal);
    }
}
