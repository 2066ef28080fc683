using System.Text.Json;
using System.Text.Json.Nodes;
using Knack.Common;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// The fields of a ROS 1 message type, as rosapi describes them. The bridge drops a message that does not fit, and says why only
/// in its own log. Whatever rosapi leaves undescribed is taken to fit.
/// </summary>
internal sealed class MessageLayout(string type, JsonElement definitions)
{
    private const int NoList = -1;

    /// <exception cref="WrongAnswerException">The message does not fit. The fault names the field.</exception>
    public void Require(Endpoint endpoint, JsonObject message)
    {
        if (MisfitOfMessage(type, JsonElement.Parse(message.ToJsonString()), "") is { } misfit)
        {
            throw new WrongAnswerException($"the 'args' for the {endpoint} do not fit {type}: {misfit}");
        }
    }

    private static List<JsonElement> Items(JsonElement? list) =>
        list is { ValueKind: JsonValueKind.Array } items ? [.. items.EnumerateArray()] : [];

    private static string? Unless(bool fits, string path, string wanted, JsonElement value) =>
        fits ? null : $"'{path}' takes {wanted}, not {value.Excerpt()}.";

    /// <summary>To the bridge, 2.0 is no whole number.</summary>
    private static bool IsWhole(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && !value.GetRawText().AsSpan().ContainsAny(".eE");

    /// <summary>The bridge takes a time in any other form, such as ROS 2's, for zero.</summary>
    private static bool IsTime(JsonElement value) => value.ValueKind == JsonValueKind.Object
        && value.EnumerateObject().All(part => part.Name is "secs" or "nsecs" && IsWhole(part.Value));

    private string? MisfitOfMessage(string name, JsonElement value, string path)
    {
        JsonElement definition = Items(definitions).Find(each => each.Field("type")?.AsText() == name);
        List<string> fields = [.. Items(definition.Field("fieldnames")).Select(field => field.AsText() ?? "")];
        List<JsonElement> types = Items(definition.Field("fieldtypes"));
        List<JsonElement> lengths = Items(definition.Field("fieldarraylen"));
        if (definition.ValueKind != JsonValueKind.Object || types.Count != fields.Count || lengths.Count != fields.Count)
        {
            return null;
        }

        if (value.ValueKind != JsonValueKind.Object)
        {
            return Unless(false, path, $"the fields of {name}", value);
        }

        foreach (JsonProperty given in value.EnumerateObject())
        {
            string place = path.Length == 0 ? given.Name : $"{path}.{given.Name}";
            int index = fields.IndexOf(given.Name);
            if (index < 0)
            {
                return $"it has no field '{place}'. {(fields.Count > 0 ? Spelling.Suggest(given.Name, fields) : "")}".TrimEnd();
            }

            string fieldType = types[index].AsText() ?? "";
            if (MisfitOfField(fieldType, lengths[index].AsNumber() ?? NoList, given.Value, place) is { } misfit)
            {
                return misfit;
            }
        }

        return null;
    }

    /// <summary>A list of any length has the length 0.</summary>
    private string? MisfitOfField(string name, double length, JsonElement value, string path)
    {
        if (length == NoList)
        {
            return MisfitOfValue(name, value, path);
        }

        // Bytes may also come as base64 text.
        if (name is "uint8" or "char")
        {
            return null;
        }

        if (value.ValueKind != JsonValueKind.Array || (length > 0 && value.GetArrayLength() != length))
        {
            return Unless(false, path, length > 0 ? $"a list of {length}" : "a list", value);
        }

        return value.EnumerateArray()
            .Select((item, index) => MisfitOfValue(name, item, $"{path}.{index}"))
            .FirstOrDefault(misfit => misfit is not null);
    }

    private string? MisfitOfValue(string name, JsonElement value, string path) => name switch
    {
        "bool" => Unless(value.AsFlag() is not null, path, "true or false", value),
        "string" => Unless(value.AsText() is not null, path, "text", value),
        "float32" or "float64" => Unless(value.ValueKind == JsonValueKind.Number, path, "a number", value),
        "byte" or "char" or "int8" or "int16" or "int32" or "int64" or "uint8" or "uint16" or "uint32" or "uint64" =>
            Unless(IsWhole(value), path, "a whole number, which a parameter is only with a whole 'min' and 'step'", value),
        "time" when value.AsText() == "now" => null,
        "time" or "duration" => Unless(IsTime(value), path, "whole 'secs' and 'nsecs'", value),
        _ => MisfitOfMessage(name, value, path),
    };
}
