using System.Text.Json;
using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

internal enum EndpointKind
{
    Service,
    Action,

    /// <summary>A topic that is read.</summary>
    Topic,

    /// <summary>A topic that commands are published to.</summary>
    Publish,
}

/// <summary>The service to call, the action to send a goal to, or the topic to read or publish to.</summary>
internal sealed record Endpoint(EndpointKind Kind, string Name)
{
    public static readonly TimeSpan UsualSettle = TimeSpan.FromSeconds(0.5);

    /// <summary>The type of an action or topic, in the two-part spelling that ROS 1 and ROS 2 both take.</summary>
    public string? Type { get; init; }

    public JsonElement? Args { get; init; }

    /// <summary>Where the answer stands in the response, if not in the usual place.</summary>
    public FieldPath? Field { get; init; }

    /// <summary>The value of that field which means yes, if the field is no flag.</summary>
    public string? Wanted { get; init; }

    /// <summary>For a check, where its score stands, if it has one.</summary>
    public ScoreField? Score { get; init; }

    /// <summary>Where its reply says how much robot time it took, if it does.</summary>
    public SecondsField? Seconds { get; init; }

    /// <summary>How long the robot takes to carry out a published command.</summary>
    public TimeSpan Duration { get; init; }

    /// <summary>How long a topic is listened to before its newest message is taken.</summary>
    public TimeSpan Settle { get; init; } = UsualSettle;

    /// <summary>The transform that is meant, on a topic that carries several.</summary>
    public FrameChoice? Frame { get; init; }

    /// <summary>The most messages a second that the bridge is to forward, or null for all.</summary>
    public double? MaxRate { get; init; }

    /// <summary>Whether stamps tell when something was measured, so that an old one can be refused.</summary>
    public bool ChecksAge { get; init; } = true;

    /// <summary>What counts of a topic's message: all of it, or the chosen transform. Null if it lacks that.</summary>
    public JsonElement? Select(JsonElement message) => Frame is null ? message : Frame.Pick(message);

    /// <summary>Its own arguments, overridden by a behaviour's, with placeholders such as <c>$state</c> filled in.</summary>
    public JsonObject Request(
        JsonElement? overrides = null, Dictionary<string, JsonNode>? placeholders = null, IEnumerable<string>? except = null)
    {
        JsonObject request = [];
        foreach (JsonProperty argument in Fields(Args).Concat(Fields(overrides).ExceptBy(except ?? [], field => field.Name)))
        {
            request[argument.Name] = Fill(argument.Value, placeholders ?? []);
        }

        return request;
    }

    /// <summary>The values that start with '$' in its own arguments and in those of a behaviour.</summary>
    public IEnumerable<string> Placeholders(JsonElement? overrides = null) =>
        Fields(Args).Concat(Fields(overrides)).SelectMany(field => Texts(field.Value)).Where(text => text.StartsWith('$'));

    public override string ToString()
    {
        string kind = Kind == EndpointKind.Publish ? "topic" : Kind.ToString().ToLowerInvariant();
        return Frame is null ? $"{kind} {Name}" : $"{kind} {Name} ({Frame})";
    }

    private static JsonProperty[] Fields(JsonElement? args) => args?.EnumerateObject().ToArray() ?? [];

    private static IEnumerable<string> Texts(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(field => Texts(field.Value)),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(Texts),
        JsonValueKind.String => [value.GetString()!],
        _ => [],
    };

    private static JsonNode? Fill(JsonElement value, Dictionary<string, JsonNode> placeholders) => value.ValueKind switch
    {
        JsonValueKind.Object =>
            new JsonObject(value.EnumerateObject().Select(
                field => KeyValuePair.Create(field.Name, Fill(field.Value, placeholders)))),
        JsonValueKind.Array => new JsonArray([.. value.EnumerateArray().Select(item => Fill(item, placeholders))]),
        JsonValueKind.String when placeholders.TryGetValue(value.GetString()!, out JsonNode? filling) => filling.DeepClone(),
        _ => JsonValue.Create(value),
    };
}

/// <summary>How a sensing action is done.</summary>
/// <param name="Endpoint">What moves the robot or gives the answer; null if the topics are only listened to.</param>
/// <param name="Topics">What is recorded meanwhile. The first gives the rows' times.</param>
/// <param name="Duration">How long to listen if there is no endpoint.</param>
internal sealed record SensingPlan(Endpoint? Endpoint, IReadOnlyList<RecordedTopic> Topics, TimeSpan Duration)
{
    /// <summary>Where the numbers stand, if the sensing action answers with measures.</summary>
    public IReadOnlyList<MeasureField>? Measures { get; init; }

    /// <summary>The frames that its poses are, if it takes them from tf. It then has no endpoint and no topics.</summary>
    public TransformPlan? Transforms { get; init; }
}

/// <summary>A topic to record.</summary>
/// <param name="Topic">Its name and type.</param>
/// <param name="Fields">The channels' names and fields. A field that holds several numbers gives a channel for each.</param>
/// <param name="MaxGap">The longest silence that a recording may hold.</param>
internal sealed record RecordedTopic(Endpoint Topic, IReadOnlyList<(string Channel, FieldPath Field)> Fields, TimeSpan MaxGap);

/// <summary>Where taught motions go.</summary>
/// <param name="Endpoint">What takes the trajectory.</param>
/// <param name="Joints">The joint of each column whose name differs from it.</param>
/// <param name="LeadIn">The time that the arm gets to reach the first point.</param>
internal sealed record MotionPlan(Endpoint Endpoint, IReadOnlyDictionary<string, string> Joints, TimeSpan LeadIn)
{
    public static readonly TimeSpan UsualLeadIn = TimeSpan.FromSeconds(2);

    /// <summary>Whether each point also carries velocities.</summary>
    public bool SendsVelocities { get; init; }
}
