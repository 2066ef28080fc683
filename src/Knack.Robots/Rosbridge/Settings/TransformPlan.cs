using Knack.Common;
using Knack.Robots.Yaml;

namespace Knack.Robots.Rosbridge;

/// <summary>A sensing action whose poses are frames of tf.</summary>
/// <param name="Topic">The topic of the transforms that change.</param>
/// <param name="Static">The topic of those that do not.</param>
/// <param name="Parent">The frame in which the poses are given.</param>
/// <param name="Frames">The frame of each pose.</param>
internal sealed record TransformPlan(Endpoint Topic, Endpoint Static, string Parent, IReadOnlyDictionary<string, string> Frames)
{
    private const string UsualTopic = "/tf";
    private const string MessageType = "tf2_msgs/TFMessage";

    /// <summary>Whether settings ask for it. With 'fields', a 'frame' only picks one transform as it is published.</summary>
    public static bool IsMeant(SensingAction action, YamlValue yaml) => yaml.Mapping is not null
        && (yaml["frames"] is not null || (action.Poses.Count > 0 && yaml["frame"] is not null && yaml["fields"] is null));

    public static TransformPlan Read(SensingAction action, YamlValue yaml)
    {
        yaml.Only("frame", "frames", "parent", "topic", "static", "type", "settle", "check-age");
        if (action.PlainMeasures.FirstOrDefault() is { } number)
        {
            throw yaml.Error(
                $"Frames give only poses, and '{number.Name}' is a number. "
                + "Give it 'type: pose', or move it to another sensing action.");
        }

        Endpoint topic = new(EndpointKind.Topic, yaml["topic"] is { } name ? EndpointReader.Name(name) : UsualTopic)
        {
            Type = yaml["type"] is null ? MessageType : EndpointReader.Type(yaml),
            Settle = EndpointReader.Settle(yaml),
            ChecksAge = yaml["check-age"]?.Flag() ?? true,
        };
        return new(
            topic,
            topic with { Name = yaml["static"] is { } other ? EndpointReader.Name(other) : $"{topic.Name}_static" },
            FrameName(yaml.Required("parent", "the frame in which the poses are wanted, such as base_link")),
            FramesOf([.. action.Poses.Select(pose => pose.Name)], yaml));
    }

    /// <summary>As in tf2, a leading slash is no part of a name.</summary>
    private static string FrameName(YamlValue yaml) => yaml.Text().TrimStart('/');

    private static Dictionary<string, string> FramesOf(List<string> poses, YamlValue yaml)
    {
        if (yaml["frames"] is not { } frames)
        {
            return poses is [string only]
                ? new() { [only] = FrameName(yaml["frame"]!) }
                : throw yaml["frame"]!.Error($"{Words.List(poses)} need a frame each. List them as 'frames: {{POSE: FRAME}}'.");
        }

        if (yaml["frame"] is { } both)
        {
            throw both.Error("Give either 'frame' or 'frames'.");
        }

        Dictionary<string, string> named =
            frames.Entries().ToDictionary(entry => entry.Key.OneOf("pose", poses), entry => FrameName(entry.Value));
        return poses.Except(named.Keys).FirstOrDefault() is { } lacking
            ? throw frames.Error($"Nothing says which frame the pose '{lacking}' is. Add it to 'frames'.")
            : named;
    }
}
