using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>Asks the rosapi node, which usually runs beside the bridge. Each answer is null where it does not.</summary>
internal sealed class Rosapi(BridgeSession session, int? version)
{
    private const int LongestName = 300;

    private readonly ConcurrentDictionary<string, bool> absent = [];
    private readonly ConcurrentDictionary<string, MessageLayout> layouts = [];
    private bool silent;

    /// <summary>1 or 2, if the project file, rosapi or the spelling of a stamp has told it.</summary>
    public int? KnownVersion { get; private set; } = version;

    public void NoteSpelling(JsonElement? time) => KnownVersion ??= time is null ? null : RosTime.IsRos1(time) ? 1 : 2;

    public async Task<int?> VersionAsync(CancellationToken cancellation)
    {
        if (KnownVersion is null)
        {
            await ReadClockAsync(cancellation);
        }

        if (KnownVersion is null && await ServicesAsync(cancellation) is { } services)
        {
            KnownVersion = services.Contains("/rosapi/get_ros_version") ? 2 : 1;
        }

        return KnownVersion;
    }

    /// <summary>ROS's time, or else this computer's.</summary>
    public async Task<ClockReading> ReadClockAsync(CancellationToken cancellation)
    {
        double asked = SteadyClock.Now;
        JsonElement? time = (await AskAsync("get_time", [], cancellation))?.Field("time");
        NoteSpelling(time);
        return RosTime.Of(time) is > 0 and long now ? new(now / 1e9, asked, SteadyClock.Now, true) : ClockReading.Local();
    }

    public Task<List<string>?> ServicesAsync(CancellationToken cancellation) => ListAsync("services", [], cancellation);

    public Task<List<string>?> ActionsAsync(CancellationToken cancellation) => ListAsync("action_servers", [], cancellation);

    public Task<List<string>?> PublishersAsync(Endpoint topic, CancellationToken cancellation) =>
        ListAsync("publishers", About(topic), cancellation);

    public Task<List<string>?> SubscribersAsync(Endpoint topic, CancellationToken cancellation) =>
        ListAsync("subscribers", About(topic), cancellation);

    /// <summary>Refuses a topic that ROS knows by another type. The bridge would only stay silent.</summary>
    public async Task RequireTypeAsync(Endpoint topic, CancellationToken cancellation)
    {
        string? known = (await AskAsync("topic_type", About(topic), cancellation))?.Field("type")?.AsText()
            ?.Replace("/msg/", "/", StringComparison.Ordinal);
        if (known is { Length: > 0 and < LongestName } and not "*" && known != topic.Type)
        {
            throw new WrongAnswerException($"the {topic} has the type {known}, not {topic.Type}. Correct 'type' in knack.yaml.");
        }
    }

    /// <summary>The fields of a message type. Only ROS 1 is asked, whose bridge's rules for them are known.</summary>
    public async Task<MessageLayout?> LayoutAsync(string type, CancellationToken cancellation)
    {
        if (!layouts.ContainsKey(type) && await VersionAsync(cancellation) == 1)
        {
            JsonElement? details = await AskAsync("message_details", new() { ["type"] = type }, cancellation);
            if (details?.Field("typedefs") is { } definitions)
            {
                layouts[type] = new(type, definitions);
            }
        }

        return layouts.GetValueOrDefault(type);
    }

    private static JsonObject About(Endpoint topic) => new() { ["topic"] = topic.Name };

    /// <summary>Each of these services answers in a field of its own name.</summary>
    private async Task<List<string>?> ListAsync(string service, JsonObject args, CancellationToken cancellation) =>
        (await AskAsync(service, args, cancellation))?.Field(service) is { ValueKind: JsonValueKind.Array } names
            ? [.. names.EnumerateArray().Select(name => name.AsText()).OfType<string>().Where(name => name.Length < LongestName)]
            : null;

    /// <summary>What failed once is not asked again, since each failure costs time and a line in the bridge's log.</summary>
    private async Task<JsonElement?> AskAsync(string service, JsonObject args, CancellationToken cancellation)
    {
        if (silent || absent.ContainsKey(service))
        {
            return null;
        }

        BridgeRequest call = new(session, new(EndpointKind.Service, $"/rosapi/{service}"));
        try
        {
            return (await call.SendAsync(args, session.Patience, cancellation)).Values;
        }
        catch (WrongAnswerException) when (session.Socket.IsOpen)
        {
            (absent[service], silent) = (true, !call.Answered.IsCompleted);
            return null;
        }
    }
}
