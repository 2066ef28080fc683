using System.Globalization;
using System.Text.Json;
using Knack.Common;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// A place within a message, such as <c>wrench.force.x</c>, <c>effort[2]</c> or, by a joint, <c>effort.elbow</c>.
/// </summary>
internal sealed class FieldPath(string text)
{
    private readonly string[] parts = text.Split(['.', '[', ']', '/'], StringSplitOptions.RemoveEmptyEntries);

    public FieldPath Parent => new(string.Join('.', parts.SkipLast(1)));

    public string Last => parts.LastOrDefault() ?? "";

    /// <summary>The value there, or null if the message has none.</summary>
    public JsonElement? Find(JsonElement message) => parts.Aggregate((JsonElement?)message, (value, part) =>
        Step(value, value?.ValueKind == JsonValueKind.Array && JointIndex(message, part) is { } joint ? $"{joint}" : part));

    /// <summary>Whether it names a joint that this message leaves out, as when arm and gripper share a topic.</summary>
    public bool IsOfOtherJoints(JsonElement message) => parts is [string list, string joint] && !char.IsDigit(joint[0])
        && Joints(message) is not null && message.Field(list)?.ValueKind == JsonValueKind.Array
        && JointIndex(message, joint) is null;

    /// <summary>The list by which a <c>JointState</c> says whose values it holds.</summary>
    public static JsonElement? Joints(JsonElement message) =>
        message.Field("name") is { ValueKind: JsonValueKind.Array } names ? names : null;

    /// <summary>Whether it leads through an entry that a list is too short to have, as when nothing was detected.</summary>
    public bool IsPastEndOfList(JsonElement message) => parts.Length > 0 && Find(message) is null
        && (Parent.Find(message) is { } parent
            ? parent.ValueKind == JsonValueKind.Array && Last.All(char.IsAsciiDigit)
            : Parent.IsPastEndOfList(message));

    /// <summary>The joint whose value it picks, if it picks from a <c>JointState</c> by position.</summary>
    public string? JointIn(JsonElement message) => parts is [_, string place] && char.IsDigit(place[0])
        ? Step(Joints(message), place)?.AsText()
        : null;

    /// <summary>The frames of the transform that it leads into, if any.</summary>
    public FrameChoice? FrameIn(JsonElement message) =>
        FrameChoice.Of(parts is [FrameChoice.List, string place, ..] ? Step(message.Field(FrameChoice.List), place) : message);

    /// <summary>The stamp of the innermost stamped part that it leads through, in nanoseconds, or 0.</summary>
    public long StampIn(JsonElement message)
    {
        long stamp = 0;
        JsonElement? value = message;
        foreach (string part in parts)
        {
            long own = value is { } reached ? RosTime.Of(RosTime.Stamp(reached)) : 0;
            stamp = own > 0 ? own : stamp;
            value = Step(value, part);
        }

        return stamp;
    }

    /// <summary>What to append to this path to reach each number at or below it.</summary>
    public IEnumerable<string> Leaves(JsonElement message) => Find(message) is { } value ? Below(value) : [];

    public WrongAnswerException Missing(Endpoint source, string wanted, JsonElement message) => new(
        $"the {source} has no {wanted} at '{text}'. "
        + (Find(message) is { } found ? $"It holds {found.Excerpt()}." : Spelling.Suggest(text, Paths(message).Take(1000))));

    public override string ToString() => text;

    private static int? JointIndex(JsonElement message, string joint) =>
        Joints(message)?.EnumerateArray().Index().Where(each => each.Item.AsText() == joint).Select(int? (each) => each.Index)
            .FirstOrDefault();

    private static IEnumerable<string> Paths(JsonElement value) => value.ValueKind != JsonValueKind.Object
        ? []
        : value.EnumerateObject().Where(field => field.Name.Length <= 100).SelectMany(
            field => Paths(field.Value).Select(rest => $"{field.Name}.{rest}").DefaultIfEmpty(field.Name));

    private static IEnumerable<string> Below(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object =>
            value.EnumerateObject().SelectMany(field => Below(field.Value).Select(rest => $".{field.Name}{rest}")),
        JsonValueKind.Array => value.EnumerateArray().SelectMany((item, index) => Below(item).Select(rest => $"[{index}]{rest}")),
        JsonValueKind.String => [],
        _ => [""],
    };

    private static JsonElement? Step(JsonElement? from, string part)
    {
        if (from is not { } value || !int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int index))
        {
            return from?.Field(part);
        }

        // Byte arrays arrive as base64 text.
        return value.ValueKind switch
        {
            JsonValueKind.Array when index < value.GetArrayLength() => value[index],
            JsonValueKind.String when value.TryGetBytesFromBase64(out byte[]? bytes) && index < bytes.Length =>
                JsonSerializer.SerializeToElement(bytes[index]),
            _ => null,
        };
    }
}
