using System.Text.Json;
using static Knack.Robots.WrongAnswerException;

namespace Knack.Robots;

/// <summary>Reads the measures of the protocol. A list is a pose. A null counts as a number, whichever was declared.</summary>
internal static class MeasuresReply
{
    private const string PoseForm = "[x, y, z, qx, qy, qz, qw]";

    public static Sensation Read(JsonElement measures)
    {
        if (measures.ValueKind != JsonValueKind.Object)
        {
            throw Expected("""names with their numbers as "measures", such as {"yaw": 31.5, "x": null}""", measures);
        }

        Dictionary<string, double?> numbers = [];
        Dictionary<string, MeasuredPose?> poses = [];
        foreach (JsonProperty measure in measures.EnumerateObject())
        {
            string name = LenientJson.Shorten(measure.Name, Replies.LongestName);
            if (numbers.ContainsKey(name) || poses.ContainsKey(name))
            {
                throw new WrongAnswerException($"the measure '{name}' is given twice.");
            }

            if (measure.Value.ValueKind == JsonValueKind.Array)
            {
                poses[name] = ReadPose(name, measure.Value);
            }
            else
            {
                double value = measure.Value.AsSample() ?? throw Neither(name, measure.Value);
                numbers[name] = double.IsNaN(value) ? null : value;
            }
        }

        return new(numbers) { Poses = poses.Count > 0 ? poses : null };
    }

    /// <summary>Null if any of its numbers is missing.</summary>
    private static MeasuredPose? ReadPose(string name, JsonElement list)
    {
        double[] parts = [.. list.EnumerateArray().Select(part => part.AsSample() ?? throw Neither(name, list))];
        MeasuredPose pose = MeasuredPose.Of(parts) ?? throw Neither(name, list);
        return pose.IsFinite ? pose : null;
    }

    private static WrongAnswerException Neither(string name, JsonElement found) =>
        Expected($"a number or null for the measure '{name}', or {PoseForm} if it is a pose", found);
}
