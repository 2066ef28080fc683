using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace Knack.Testing;

internal enum Dialect
{
    /// <summary>0.11.17: no actions, two-part types only, escaped slashes, secs and nsecs.</summary>
    Ros1,

    /// <summary>Early 2024: an open call holds back its client's other messages, and results nest the status.</summary>
    EarlyRos2,

    /// <summary>From 2.2.0: calls run side by side, and end after 5 s unless they say otherwise.</summary>
    Ros2,
}

/// <summary>A rosbridge server on loopback with the real one's habits, the silent refusals above all.</summary>
internal sealed partial class StandInBridge : IAsyncDisposable
{
    /// <summary>The bridge's own node, which publishes and subscribes for all its clients.</summary>
    private const string Name = "/rosbridge_websocket";

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<string, CancellationTokenSource> goals = [];
    private readonly ConcurrentBag<StandInClient> clients = [];
    private readonly CancellationTokenSource closing = new();
    private readonly Task accepting;

    public StandInBridge(Dialect dialect = Dialect.Ros2)
    {
        Dialect = dialect;
        listener.Start();
        Assert.Equal(IPAddress.Loopback, ((IPEndPoint)listener.LocalEndpoint).Address);
        Url = $"ws://{listener.LocalEndpoint}";
        accepting = AcceptAsync();
    }

    public Dialect Dialect { get; }

    public string Url { get; }

    public Dictionary<string, Func<JsonObject, Task<string>>> Services { get; } = [];

    /// <summary>Each takes its goal and a token for the cancel, and gives its status and result.</summary>
    public Dictionary<string, Func<JsonObject, CancellationToken, Task<(int Status, string Result)>>> Actions { get; } = [];

    /// <summary>The seconds that every service is taken to need, which a test cannot wait for.</summary>
    public double ServiceSeconds { get; set; }

    /// <summary>How many cancels come before the bridge holds a goal's handle, and are lost.</summary>
    public int CancelsLost { get; set; }

    public int MaxMessageSize { get; set; } = 10_000_000;

    public ConcurrentQueue<JsonObject> Received { get; } = [];

    public List<JsonObject> CallsOf(string name) =>
        [.. Received.Where(message => (string)message["service"] == name
            || ((string)message["action"] == name && (string)message["op"] == "send_action_goal"))];

    public void Trigger(string service, Func<bool> act = null, string message = "") =>
        Services[service] = args => args.Count > 0
            ? throw new ArgumentException($"Message type std_srvs/TriggerRequest does not have a field {args.First().Key}")
            : Task.FromResult(new JsonObject { ["success"] = act?.Invoke() ?? true, ["message"] = message }.ToJsonString());

    /// <summary>Runs rosapi beside the bridge. The clock gives ROS's time as <see cref="Header"/> takes it.</summary>
    public void StartRosapi(Func<double> clock = null)
    {
        Offer("get_time", _ => new JsonObject { ["time"] = JsonNode.Parse(Time((clock ?? (() => Now))())) });
        Offer("topic_type", topic => new JsonObject { ["type"] = Spelt(Topics.GetValueOrDefault(topic, "")) });
        OfferList("services", _ => Services.Keys.Where(name => !name.Contains("/_", StringComparison.Ordinal)));
        OfferList("action_servers", _ => Actions.Keys);
        OfferList("publishers", topic =>
            [.. Node("/sensor", Topics.ContainsKey(topic)), .. Node(Name, advertised.ContainsKey(topic))]);
        OfferList("subscribers", topic =>
        [
            .. Node("/controller", Subscribers.ContainsKey(topic)),
            .. Node(Name, subscriptions.Keys.Any(subscription => subscription.Topic == topic)),
        ]);
        Services["/rosapi/message_details"] = args => Task.FromResult(Details((string)args["type"]).ToJsonString());

        static string[] Node(string name, bool isThere) => isThere ? [name] : [];

        string Spelt(string type) => Dialect == Dialect.Ros1 ? type : type.Replace("/", "/msg/", StringComparison.Ordinal);

        void OfferList(string name, Func<string, IEnumerable<string>> list) =>
            Offer(name, topic => new JsonObject { [name] = new JsonArray([.. list(topic).Select(each => (JsonNode)each)]) });

        void Offer(string name, Func<string, JsonObject> answer) =>
            Services[$"/rosapi/{name}"] = args => Task.FromResult(answer((string)args["topic"]).ToJsonString());
    }

    public void Broadcast(string text) => clients.ToList().ForEach(client => client.Send(text));

    /// <summary>Cuts every connection. Goals run on.</summary>
    public void Disconnect() => clients.ToList().ForEach(client => client.Dispose());

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        await accepting;
        listener.Dispose();
        Disconnect();
    }

    private JsonObject Details(string type)
    {
        var fields = Layouts.GetValueOrDefault(type) ?? throw new ArgumentException($"Unable to load {type}");
        var definition = new JsonObject
        {
            ["type"] = type,
            ["fieldnames"] = new JsonArray([.. fields.Keys.Select(name => (JsonNode)name)]),
            ["fieldtypes"] = new JsonArray([.. fields.Values.Select(each => (JsonNode)each.TrimEnd('[', ']'))]),
            ["fieldarraylen"] = new JsonArray([.. fields.Values.Select(each => (JsonNode)(each.EndsWith(']') ? 0 : -1))]),
        };
        return new() { ["typedefs"] = new JsonArray(definition) };
    }

    /// <summary>A ROS 2 action server latches the status of its goals, whichever client sent them.</summary>
    private void ShowStatus(string action, int status)
    {
        Topics[$"{action}/_action/status"] = "action_msgs/GoalStatusArray";
        latched.TryRemove($"{action}/_action/status", out _);
        Latch($"{action}/_action/status", $$"""{"status_list": [{"status": {{status}} }]}""");
    }

    private async Task AcceptAsync()
    {
        try
        {
            while (true)
            {
                var client = new StandInClient(await listener.AcceptTcpClientAsync(closing.Token));
                clients.Add(client);
                _ = client.ServeAsync(message => Handle(client, message));
            }
        }
        catch (OperationCanceledException)
        {
        }
    }

    private Task Handle(StandInClient client, JsonObject message)
    {
        Received.Enqueue(message);
        var work = Task.CompletedTask;
        switch ((string)message["op"])
        {
            case "call_service":
                work = Task.Run(() => CallAsync(client, message));
                break;
            case "send_action_goal" when Dialect != Dialect.Ros1 && Actions.ContainsKey((string)message["action"]):
                work = Task.Run(() => PursueAsync(client, message));
                break;
            case "cancel_action_goal" when CancelsLost-- <= 0:
                goals.GetValueOrDefault((string)message["id"])?.Cancel();
                break;
            default:
                HandleTopic(client, message);
                break;
        }

        return Dialect == Dialect.EarlyRos2 ? work : Task.CompletedTask;
    }

    private async Task CallAsync(StandInClient client, JsonObject call)
    {
        var (name, limit) = ((string)call["service"], (double?)call["timeout"] ?? 5);
        string outcome;
        try
        {
            var service = Services.GetValueOrDefault(name) ?? throw new ArgumentException($"Service {name} does not exist");
            outcome = Dialect == Dialect.Ros2 && limit > 0 && ServiceSeconds > limit
                ? throw new ArgumentException("Timeout exceeded while waiting for service response")
                : $""" "result": true, "values": {await service(call["args"].AsObject())} """;
        }
        catch (ArgumentException error)
        {
            outcome = $""" "result": false, "values": "{error.Message}" """;
        }

        var id = call["id"].ToJsonString();
        Send(client, $$"""{"op": "service_response", "service": "{{name}}", "id": {{id}}, {{outcome}} }""");
    }

    private async Task PursueAsync(StandInClient client, JsonObject goal)
    {
        var (name, id) = ((string)goal["action"], (string)goal["id"]);
        var cancel = goals[id] = CancellationTokenSource.CreateLinkedTokenSource(closing.Token);
        var head = $""" "action": "{name}", "id": "{id}" """;
        Send(client, $$"""{"op": "action_feedback", {{head}}, "values": {"status": 2} }""");
        ShowStatus(name, 2);
        var (status, result) = await Actions[name](goal["args"].AsObject(), cancel.Token);
        ShowStatus(name, status);
        var outcome = status == 0 ? $""" "result": false, "status": 0, "values": "{result}" """
            : Dialect == Dialect.EarlyRos2 ? $$""" "result": true, "values": {"status": {{status}}, "result": {{result}} } """
            : $""" "result": true, "status": {status}, "values": {result} """;
        Send(client, $$"""{"op": "action_result", {{head}}, {{outcome}} }""");
    }

    private void Send(StandInClient client, string text)
    {
        text = Dialect == Dialect.Ros1 ? text.Replace("/", "\\/", StringComparison.Ordinal) : text;
        if (text.Length <= MaxMessageSize)
        {
            client.Send(text);
            return;
        }

        var (pieces, id) = (text.Chunk(MaxMessageSize).ToList(), Guid.NewGuid().ToString());
        foreach (var (number, piece) in pieces.Index())
        {
            client.Send(new JsonObject
            {
                ["op"] = "fragment",
                ["id"] = id,
                ["num"] = number,
                ["total"] = pieces.Count + 0.614,
                ["data"] = new string(piece),
            }.ToJsonString());
        }
    }
}
