using System.Text.Json;
using System.Text.RegularExpressions;
using Knack.Robots.Yaml;

namespace Knack.Robots.Rosbridge;

/// <summary>Reads the places in ROS that the project file names. The bridge would meet most mistakes with silence.</summary>
internal static partial class EndpointReader
{
    private static readonly string[] Keys = ["service", "type", "args", "field", "equals"];

    private const string FollowJointTrajectory = "control_msgs/FollowJointTrajectory";

    public static Endpoint Service(YamlValue yaml) => Read(yaml, ["service"], []);

    /// <summary>Something to do: a service or an action.</summary>
    public static Endpoint Command(YamlValue yaml, params string[] otherKeys) => Read(yaml, ["service", "action"], otherKeys);

    /// <summary>Something to ask, which a topic can answer too.</summary>
    public static Endpoint Query(YamlValue yaml) => Read(yaml, ["service", "action", "topic"], []);

    public static SensingPlan Recorder(YamlValue yaml)
    {
        YamlValue record = (yaml.Mapping is null ? null : yaml.Only([.. Keys, "action", "record", "duration"])["record"])
            ?? throw yaml.Error("'record' is missing here. It gives the topics to record. If ROS names the state itself, "
                + "list the states under the sensing action's 'reports' instead.");
        List<RecordedTopic> topics = [.. record.OneOrMore().Select(Recorded)];
        if (topics.Count == 0 || topics.DistinctBy(topic => topic.Topic.Name).Count() < topics.Count)
        {
            throw record.Error("List at least one topic here, and each only once.");
        }

        if (topics.SelectMany(topic => topic.Fields).Select(field => field.Channel).FirstRepeated() is { } twice)
        {
            throw record.Error($"Two channels are called '{twice}'. Name them, as in fields: {{left-fx: wrench.force.x}}.");
        }

        return (yaml["service"] ?? yaml["action"], yaml["duration"]) switch
        {
            (null, { } duration) => new(null, topics, duration.Seconds()),
            ({ }, null) => new(Command(yaml, "record"), topics, default),
            _ => throw yaml.Error("Give either a 'service' or 'action' to record during, or a 'duration' to listen for."),
        };
    }

    public static MotionPlan Motions(YamlValue yaml)
    {
        Endpoint endpoint = Read(yaml, ["service", "action"], ["joints", "lead-in"], FollowJointTrajectory);
        YamlValue? options = yaml.Mapping is null ? null : yaml;
        return new(
            endpoint,
            (options?["joints"]?.Entries() ?? []).ToDictionary(entry => entry.Key.Text(), entry => entry.Value.Text()),
            options?["lead-in"] is { } leadIn ? TimeSpan.FromSeconds(leadIn.Number(0, 600)) : MotionPlan.UsualLeadIn);
    }

    private static Endpoint Read(YamlValue yaml, string[] kinds, string[] otherKeys, string? actionType = null)
    {
        if (yaml.Mapping is null)
        {
            return new(EndpointKind.Service, Name(yaml));
        }

        yaml.Only([.. kinds.Union(Keys), .. otherKeys]);
        if (kinds.Where(key => yaml[key] is not null).ToList() is not [string kind])
        {
            throw yaml.Error($"Give exactly one of these here: {string.Join(", ", kinds)}.");
        }

        JsonElement? args = yaml["args"] is { } given && given.Entries().Count > 0 ? given.Json() : null;
        return new(Enum.Parse<EndpointKind>(kind, ignoreCase: true), Name(yaml[kind]!))
        {
            Type = yaml["type"] is null && kind == "service" ? null
                : yaml["type"] is null && actionType is not null ? actionType
                : Type(yaml),
            Args = kind == "topic" && args is not null ? throw yaml.Error("A topic is only read, so it takes no 'args'.") : args,
            Field = yaml["field"] is { } field ? new FieldPath(field.Text()) : null,
            Wanted = yaml["equals"]?.Text(),
        };
    }

    private static RecordedTopic Recorded(YamlValue yaml)
    {
        yaml.Only("topic", "type", "fields", "max-gap");
        YamlValue fields = yaml.Required("fields", "the numbers to record, such as [wrench.force, wrench.torque.z]");
        List<(string, FieldPath)> channels = fields.Mapping is { } named
            ? [.. named.Select(entry => (entry.Key.Text(), new FieldPath(entry.Value.Text())))]
            : [.. fields.OneOrMore().Select(path => (path.Text(), new FieldPath(path.Text())))];
        return new(
            new(EndpointKind.Topic, Name(yaml.Required("topic", "the topic's name"))) { Type = Type(yaml) },
            channels.Count > 0 ? channels : throw fields.Error("List at least one field here."),
            yaml["max-gap"]?.Seconds() ?? TimeSpan.FromSeconds(1));
    }

    private static string Name(YamlValue yaml) => RosName().IsMatch(yaml.Text())
        ? yaml.Text()
        : throw yaml.Error(
            $"'{yaml.Text()}' is not a full ROS name. It starts with '/' and holds letters, "
            + "digits and '_', as in /arm/rotate_90.");

    private static string Type(YamlValue owner)
    {
        YamlValue yaml = owner.Required("type", "the ROS type, such as geometry_msgs/WrenchStamped");
        return RosType().Match(yaml.Text()) is { Success: true } match
            ? $"{match.Groups[1]}/{match.Groups[2]}"
            : throw yaml.Error($"'{yaml.Text()}' is not a ROS type. Write package/Name, as in geometry_msgs/WrenchStamped.");
    }

    [GeneratedRegex(@"^(/[A-Za-z0-9_]+)+\z")]
    private static partial Regex RosName();

    [GeneratedRegex(@"^([A-Za-z0-9_]+)/(?:msg/|srv/|action/)?([A-Za-z0-9_]+)\z")]
    private static partial Regex RosType();
}
