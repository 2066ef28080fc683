using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Knack.Testing;

internal sealed partial class StandInBridge
{
    private const long FirstSecond = 1_790_000_000;

    private readonly ConcurrentDictionary<(StandInClient Client, string Topic), ConcurrentQueue<string>> subscriptions = [];
    private readonly ConcurrentDictionary<string, List<string>> latched = [];
    private readonly ConcurrentDictionary<string, Stopwatch> advertised = [];
    private readonly ConcurrentDictionary<string, string> advertisedTypes = [];
    private volatile bool holdsBack;

    /// <summary>This computer's date, as <see cref="Header"/> takes it.</summary>
    public static double Now => (DateTimeOffset.UtcNow - DateTimeOffset.FromUnixTimeSeconds(FirstSecond)).TotalSeconds;

    /// <summary>What to give <see cref="Header"/> for the stamp that a simulator has at its start, which is zero.</summary>
    public static double SimulationStart => -FirstSecond;

    /// <summary>The ROS type of each field of a message type. A command of such a type is dropped unless it fits.</summary>
    public Dictionary<string, Dictionary<string, string>> Layouts { get; } = [];

    /// <summary>The types, in two parts, of the topics that are being published.</summary>
    public ConcurrentDictionary<string, string> Topics { get; } = [];

    /// <summary>What hears each topic that clients may publish to.</summary>
    public Dictionary<string, Action<JsonObject>> Subscribers { get; } = [];

    public Action<string> Subscribed { get; set; } = _ => { };

    /// <summary>Makes topic messages wait for <see cref="Forward"/>, so that replies overtake them as on a busy bridge.</summary>
    public bool HoldsBack { get => holdsBack; set => holdsBack = value; }

    public int Subscriptions => subscriptions.Count;

    public int Count(string op) => Received.Count(message => (string)message["op"] == op);

    public List<JsonObject> SubscriptionsTo(string topic) =>
        [.. Received.Where(message => (string)message["op"] == "subscribe" && (string)message["topic"] == topic)];

    /// <summary>Publishes a simulator's time.</summary>
    public void Tick(double seconds) => Publish("/clock", $$"""{"clock": {{Time(seconds)}} }""");

    public string Header(double seconds) =>
        $$""" "header": { {{(Dialect == Dialect.Ros1 ? "\"seq\": 1," : "")}} "stamp": {{Time(seconds)}}, "frame_id": ""} """;

    public void PublishWrench(string topic, double stamp, object fx) => Publish(topic, $$"""
        { {{Header(stamp)}}, "wrench": {"force": {"x": {{fx}}, "y": 2.0, "z": 3.0}, "torque": {"x": 0.0, "y": 0.0, "z": 0.5} } }
        """);

    public void Publish(string topic, string message)
    {
        foreach (var (_, queue) in subscriptions.Where(subscription => subscription.Key.Topic == topic))
        {
            queue.Enqueue(message);
        }

        Forward(HoldsBack ? 0 : int.MaxValue);
    }

    /// <summary>Publishes, and replays to later subscriptions: the last message on ROS 1, and the last ten on ROS 2.</summary>
    public void Latch(string topic, string message)
    {
        latched[topic] = [.. latched.GetValueOrDefault(topic, []).TakeLast(Dialect == Dialect.Ros1 ? 0 : 9), message];
        Publish(topic, message);
    }

    /// <summary>Ends a topic's publisher.</summary>
    public void Withdraw(string topic) => _ = latched.TryRemove(topic, out _) | Topics.TryRemove(topic, out _);

    /// <summary>Sends at most so many of each subscription's waiting messages.</summary>
    public void Forward(int count)
    {
        lock (subscriptions)
        {
            foreach (var ((client, topic), queue) in subscriptions)
            {
                for (var sent = 0; sent < count && queue.TryDequeue(out var message); sent++)
                {
                    Send(client, $$"""{"op": "publish", "topic": "{{topic}}", "msg": {{message}} }""");
                }
            }
        }
    }

    private string Time(double seconds)
    {
        var (whole, rest) =
            Math.DivRem(seconds == 0 ? 0 : (FirstSecond * 1_000_000_000) + (long)Math.Round(seconds * 1e9), 1_000_000_000);
        return Dialect == Dialect.Ros1
            ? $$"""{"secs": {{whole}}, "nsecs": {{rest}} }"""
            : $$"""{"sec": {{whole}}, "nanosec": {{rest}} }""";
    }

    private string TwoParts(string type) =>
        Dialect == Dialect.Ros1 ? type : type?.Replace("/msg/", "/", StringComparison.Ordinal);

    /// <summary>A client's publisher establishes a topic as any node's does.</summary>
    private string TypeOf(string topic) => Topics.GetValueOrDefault(topic) ?? advertisedTypes.GetValueOrDefault(topic);

    /// <summary>As in Python, a number with a decimal point is no integer.</summary>
    private static bool Fits(string type, JsonNode value) =>
        type is not null && !(type == "int32" && value.ToJsonString().Contains('.'));

    private void HandleCommand(string topic, JsonObject command)
    {
        var layout = Layouts.GetValueOrDefault(TypeOf(topic));
        if (layout is null || command.All(field => Fits(layout.GetValueOrDefault(field.Key), field.Value)))
        {
            Subscribers.GetValueOrDefault(topic)?.Invoke(command);
            Publish(topic, command.ToJsonString());
        }
    }

    private void HandleTopic(StandInClient client, JsonObject message)
    {
        var topic = (string)message["topic"];
        switch ((string)message["op"])
        {
            case "subscribe" when TypeOf(topic) is { } type && type == TwoParts((string)message["type"]):
                subscriptions[(client, topic)] = new(latched.GetValueOrDefault(topic, []));
                Forward(HoldsBack ? 0 : int.MaxValue);
                Subscribed(topic);
                break;
            case "unsubscribe":
                subscriptions.TryRemove((client, topic), out _);
                break;
            case "advertise":
                advertisedTypes.TryAdd(topic, (string)message["type"]);
                advertised.TryAdd(topic, Stopwatch.StartNew());
                break;

            // What is published before the subscriber has connected is lost.
            case "publish" when advertised.GetValueOrDefault(topic)?.ElapsedMilliseconds > 20:
                HandleCommand(topic, message["msg"].AsObject());
                break;
        }
    }
}
