using System.Collections.Concurrent;

namespace Knack.Robots.Rosbridge;

/// <summary>All that lasts as long as one socket: its subscriptions, its publishers, and what is known of the bridge.</summary>
internal sealed class BridgeSession
{
    private readonly ConcurrentDictionary<string, ActionlibServer> servers = [];
    private readonly ConcurrentDictionary<string, bool> logged = [];
    private readonly Action<string>? log;

    public BridgeSession(BridgeSocket socket, RosbridgeSettings settings, Audience audience, Action<string>? log)
    {
        this.log = log;
        Socket = socket;
        Patience = settings.Patience;
        Rosapi = new(this, settings.RosVersion);
        Clock = new(this);
        Subscriptions = new(this, settings);
        Publishers = new(this, audience, settings.AwaitsEchoes);
        Reader = new(this);
        Transforms = new(this);
        Recorder = new(this);
    }

    public BridgeSocket Socket { get; }

    public TimeSpan Patience { get; }

    public Rosapi Rosapi { get; }

    public RosClock Clock { get; }

    public Subscriptions Subscriptions { get; }

    public Publishers Publishers { get; }

    public TopicReader Reader { get; }

    public TransformReader Transforms { get; }

    public TopicRecorder Recorder { get; }

    /// <summary>Does all that must come before a call, none of which moves the robot, and returns the call unsent.</summary>
    public async Task<BridgeCall> PrepareAsync(Endpoint endpoint, CancellationToken cancellation)
    {
        if (endpoint.Kind == EndpointKind.Publish)
        {
            await Publishers.ConnectAsync(endpoint, cancellation);
            return new Publication(this, endpoint, await Rosapi.LayoutAsync(endpoint.Type!, cancellation));
        }

        if (endpoint.Kind == EndpointKind.Action && await Rosapi.VersionAsync(cancellation) == 1)
        {
            ActionlibServer server = ServerOf(endpoint);
            await server.ConnectAsync(cancellation);
            return new ActionlibGoal(this, endpoint, server, await Rosapi.LayoutAsync(server.ArgsType, cancellation));
        }

        return new BridgeRequest(this, endpoint);
    }

    public ActionlibServer ServerOf(Endpoint action) => servers.GetOrAdd(action.Name, _ => new(this, action));

    public void Log(string line) => log?.Invoke(line);

    /// <summary>Logs a lasting condition only the first time that it is met, not with every rollout.</summary>
    public void LogOnce(string condition, string line)
    {
        if (logged.TryAdd(condition, true))
        {
            Log(line);
        }
    }
}
