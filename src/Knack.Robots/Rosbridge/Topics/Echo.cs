using System.Text.Json;
using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// Listens for a published command on its own topic. The bridge acknowledges nothing, so only this shows that ROS got it.
/// Other nodes may publish there too, so the content is compared.
/// </summary>
internal sealed class Echo : IDisposable
{
    /// <summary>A number comes back rounded if its field has only 32 bits.</summary>
    private const double Rounding = 1e-6;

    private readonly TaskCompletionSource heard = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IDisposable listening;

    /// <summary>Make it before the command is published.</summary>
    public Echo(BridgeSocket socket, Endpoint topic, JsonObject command)
    {
        JsonElement sent = JsonElement.Parse(command.ToJsonString());
        listening = socket.Listen(topic.Name, message =>
        {
            if (Holds(message, sent))
            {
                heard.TrySetResult();
            }
        });
    }

    public Task Heard => heard.Task;

    public static WrongAnswerException Missing(Endpoint topic) => WrongAnswerException.NoReply(
        $"the command did not appear on the {topic}. The bridge drops a message whose 'args' do not fit {topic.Type}, "
        + "and says why only in its own log.");

    /// <summary>Whether a value holds all that was sent, allowing for what ROS fills in or spells differently.</summary>
    public static bool Holds(JsonElement found, JsonElement sent)
    {
        if (RosTime.IsTime(found))
        {
            return sent.AsText() == "now" || RosTime.Of(found) == RosTime.Of(sent);
        }

        return sent.ValueKind switch
        {
            JsonValueKind.Object => sent.EnumerateObject().All(field => HoldsField(found, field)),
            JsonValueKind.Array => HoldsItems(found, sent),
            JsonValueKind.String => found.AsText() == sent.AsText(),
            _ => IsClose(found.AsSample(), sent.AsSample()),
        };
    }

    public void Dispose() => listening.Dispose();

    /// <summary>ROS 1 numbers the messages itself, in their header's <c>seq</c>.</summary>
    private static bool HoldsField(JsonElement found, JsonProperty sent) =>
        found.Field(sent.Name) is { } value && (sent.Name == "seq" || Holds(value, sent.Value));

    private static bool HoldsItems(JsonElement found, JsonElement sent)
    {
        // Bytes come back as base64 text.
        if (found.ValueKind == JsonValueKind.String)
        {
            return true;
        }

        return found.ValueKind == JsonValueKind.Array && found.GetArrayLength() == sent.GetArrayLength()
            && found.EnumerateArray().Zip(sent.EnumerateArray(), Holds).All(holds => holds);
    }

    private static bool IsClose(double? found, double? sent) =>
        found is { } one && sent is { } other && Math.Abs(one - other) <= Rounding * Math.Max(1, Math.Abs(other));
}
