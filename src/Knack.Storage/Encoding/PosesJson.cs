using System.Text.Json;

namespace Knack.Storage;

/// <summary>A reading's poses as stored: by name, <c>[x, y, z, qx, qy, qz, qw]</c> or null.</summary>
internal static class PosesJson
{
    public static void WriteIfGiven(Utf8JsonWriter json, string key, IReadOnlyDictionary<string, MeasuredPose?>? poses)
    {
        if (poses is null)
        {
            return;
        }

        json.WriteStartObject(key);
        foreach ((string name, MeasuredPose? given) in poses)
        {
            if (given is not { IsFinite: true } pose)
            {
                json.WriteNull(name);
                continue;
            }

            json.WriteStartArray(name);
            Array.ForEach(pose.Numbers, json.WriteNumberValue);
            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    public static Dictionary<string, MeasuredPose?> Read(ref Utf8JsonReader json)
    {
        Dictionary<string, MeasuredPose?> poses = [];
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            string name = json.GetString()!;
            json.Read();
            poses[name] = json.TokenType == JsonTokenType.Null ? null : ReadPose(ref json);
        }

        return poses;
    }

    private static MeasuredPose ReadPose(ref Utf8JsonReader json)
    {
        List<double> numbers = [];
        while (json.Read() && json.TokenType == JsonTokenType.Number)
        {
            numbers.Add(json.GetDouble());
        }

        return json.TokenType == JsonTokenType.EndArray && MeasuredPose.Of(numbers) is { } pose
            ? pose
            : throw new InvalidDataException("a pose is not a list of seven numbers");
    }
}
