using System.Text.Json;
using System.Text.RegularExpressions;
using Knack.Robots.Yaml;

namespace Knack.Robots.Rosbridge;

/// <summary>Reads the places in ROS that the project file names. The bridge would meet most mistakes with silence.</summary>
internal static partial class EndpointReader
{
    private const string FollowJointTrajectory = "control_msgs/FollowJointTrajectory";

    private static readonly string[] Keys = ["service", "type", "args", "field", "equals"];
    private static readonly string[] CommandKinds = ["service", "action", "publish"];
    private static readonly string[] TopicKeys = ["frame", "parent", "max-rate"];

    /// <summary>What halts the robot. Nothing waits for it to end, so a published one has no duration.</summary>
    public static Endpoint Stop(YamlValue yaml) => Read(yaml, CommandKinds, []);

    /// <summary>Something to do: a service, an action or a message to publish.</summary>
    public static Endpoint Command(YamlValue yaml, params string[] otherKeys)
    {
        Endpoint endpoint = Read(yaml, CommandKinds, ["duration", "seconds", .. otherKeys]);
        return endpoint.Kind == EndpointKind.Publish && yaml["duration"] is null
            ? throw yaml.Error("Nothing answers a published command, so give its 'duration': the seconds until the move is over.")
            : endpoint;
    }

    /// <summary>Something to ask, which a topic can answer too.</summary>
    public static Endpoint Query(YamlValue yaml, params string[] otherKeys) =>
        Read(yaml, ["service", "action", "topic"], ["settle", "check-age", "seconds", .. TopicKeys, .. otherKeys]);

    public static Endpoint Check(YamlValue yaml)
    {
        Endpoint endpoint = Query(yaml, "score");
        YamlValue? score = yaml.Mapping is null ? null : yaml["score"];
        return score is null ? endpoint : endpoint with { Score = ScoreField.Parse(score.Text()) };
    }

    public static SensingPlan Sensing(SensingAction action, YamlValue yaml) =>
        action.Measures is not null ? Measuring(action, yaml)
        : action.Records ? Recorder(yaml)
        : new(Query(yaml), [], default);

    public static MotionPlan Motions(YamlValue yaml)
    {
        Endpoint endpoint = Read(yaml, CommandKinds, ["joints", "lead-in", "velocities", "duration", "seconds"], ofMotions: true);
        YamlValue? options = yaml.Mapping is null ? null : yaml;
        return new(
            endpoint,
            (options?["joints"]?.Entries() ?? []).ToDictionary(entry => entry.Key.Text(), entry => entry.Value.Text()),
            options?["lead-in"] is { } leadIn ? TimeSpan.FromSeconds(leadIn.Number(0, 600)) : MotionPlan.UsualLeadIn)
        {
            SendsVelocities = options?["velocities"]?.Flag() ?? false,
        };
    }

    public static string Name(YamlValue yaml) => RosName().IsMatch(yaml.Text())
        ? yaml.Text()
        : throw yaml.Error(
            $"'{yaml.Text()}' is not a full ROS name. It starts with '/' and holds letters, "
            + "digits and '_', as in /arm/rotate_90.");

    public static string Type(YamlValue owner)
    {
        YamlValue yaml = owner.Required("type", "the ROS type, such as geometry_msgs/WrenchStamped");
        return RosType().Match(yaml.Text()) is { Success: true } match
            ? $"{match.Groups[1]}/{match.Groups[2]}"
            : throw yaml.Error($"'{yaml.Text()}' is not a ROS type. Write package/Name, as in geometry_msgs/WrenchStamped.");
    }

    public static TimeSpan Settle(YamlValue owner) =>
        owner["settle"] is { } settle ? TimeSpan.FromSeconds(settle.Number(0, 600)) : Endpoint.UsualSettle;

    private static SensingPlan Measuring(SensingAction action, YamlValue yaml)
    {
        if (TransformPlan.IsMeant(action, yaml))
        {
            return new(null, [], default) { Transforms = TransformPlan.Read(action, yaml) };
        }

        Endpoint endpoint = Query(yaml, "fields");
        YamlValue? fields = yaml.Mapping is null ? null : yaml["fields"];
        Dictionary<string, string>? paths = fields?.Entries().ToDictionary(
            entry => entry.Key.OneOf("measure", action.Answered), entry => entry.Value.Text());
        return endpoint is { Field: null, Wanted: not null }
            ? throw yaml.Error("'equals' needs a 'field' here: the one that says whether anything was measured.")
            : new(endpoint, [], default)
            {
                Measures = [.. action.PlainMeasures.Select(Locate), .. action.Poses.Select(LocatePose)],
            };

        MeasureField LocatePose(PoseMeasure pose) =>
            Locate(new(pose.Name)) with { Pose = pose, MayBeWhole = paths is null && action.Poses.Count == 1 };

        MeasureField Locate(Measure measure) => new(measure, new(paths is null ? measure.Name
            : paths.GetValueOrDefault(measure.Name)
                ?? throw fields!.Error($"Nothing says where the measure '{measure.Name}' stands. Add it to 'fields'.")));
    }

    private static SensingPlan Recorder(YamlValue yaml)
    {
        string[] keys = [.. Keys.Union(CommandKinds), "record", "duration", "seconds"];
        YamlValue record = (yaml.Mapping is null ? null : yaml.Only(keys)["record"])
            ?? throw yaml.Error("'record' is missing here. It gives the topics to record. If ROS names the state itself, "
                + "list the states under the sensing action's 'reports' instead, and if it gives numbers, under 'measures'.");
        List<RecordedTopic> topics = [.. record.OneOrMore().Select(Recorded)];
        if (topics.Count == 0 || topics.DistinctBy(topic => (topic.Topic.Name, topic.Topic.Frame)).Count() < topics.Count)
        {
            throw record.Error("List at least one topic here, and each only once.");
        }

        if (topics.SelectMany(topic => topic.Fields).Select(field => field.Channel).FirstRepeated() is { } twice)
        {
            throw record.Error($"Two channels are called '{twice}'. Name them, as in fields: {{left-fx: wrench.force.x}}.");
        }

        return (yaml["service"] ?? yaml["action"] ?? yaml["publish"], yaml["duration"]) switch
        {
            (null, { } duration) => new(null, topics, duration.Seconds()),
            ({ }, _) => new(Command(yaml, "record"), topics, default),
            _ => throw yaml.Error("Give a 'service', 'action' or 'publish' to record during, or a 'duration' to listen for."),
        };
    }

    private static Endpoint Read(YamlValue yaml, string[] kinds, string[] otherKeys, bool ofMotions = false)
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

        string[] misplaced = kind switch
        {
            "publish" => ["field", "equals", "seconds"],
            "topic" => ["seconds"],
            _ => ["duration", "settle", .. TopicKeys],
        };
        if (misplaced.FirstOrDefault(key => yaml[key] is not null) is { } odd)
        {
            throw yaml[odd]!.Error(kind switch
            {
                "publish" => $"Nothing answers a published command, so it takes no '{odd}'.",
                "topic" => $"A topic is only read, so it takes no '{odd}'.",
                _ => $"Knack waits for the {kind}'s own answer, so it takes no '{odd}'.",
            });
        }

        JsonElement? args = yaml["args"] is { } given && given.Entries().Count > 0 ? given.Json() : null;
        return new(Enum.Parse<EndpointKind>(kind, ignoreCase: true), Name(yaml[kind]!))
        {
            Type = yaml["type"] is null && kind == "service" ? null
                : yaml["type"] is null && ofMotions ? (kind == "action" ? FollowJointTrajectory : TrajectoryMessage.Type)
                : Type(yaml),
            Args = kind == "topic" && args is not null ? throw yaml.Error("A topic is only read, so it takes no 'args'.") : args,
            Field = yaml["field"] is { } field ? new FieldPath(field.Text()) : null,
            Wanted = yaml["equals"]?.Text(),
            Duration = yaml["duration"]?.Seconds() ?? default,
            Seconds = yaml["seconds"] is { } seconds ? new(new(seconds.Text())) : null,
            Settle = Settle(yaml),
            Frame = Frame(yaml),
            MaxRate = MaxRate(yaml),
            ChecksAge = yaml["check-age"]?.Flag() ?? true,
        };
    }

    private static FrameChoice? Frame(YamlValue yaml)
    {
        if (yaml["frame"] is { } frame)
        {
            return FrameChoice.Named(frame.Text(), yaml["parent"]?.Text());
        }

        return yaml["parent"] is { } parent
            ? throw parent.Error("'parent' needs a 'frame': the one that is placed in it.")
            : null;
    }

    /// <summary>The bridge counts the pause between two messages in whole milliseconds.</summary>
    private static double? MaxRate(YamlValue yaml) => yaml["max-rate"]?.Number(1, 1000);

    private static RecordedTopic Recorded(YamlValue yaml)
    {
        yaml.Only(["topic", "type", "fields", "max-gap", .. TopicKeys]);
        YamlValue fields = yaml.Required("fields", "the numbers to record, such as [wrench.force, wrench.torque.z]");
        List<(string, FieldPath)> channels = fields.Mapping is { } named
            ? [.. named.Select(entry => (entry.Key.Text(), new FieldPath(entry.Value.Text())))]
            : [.. fields.OneOrMore().Select(path => (path.Text(), new FieldPath(path.Text())))];
        Endpoint topic = new(EndpointKind.Topic, Name(yaml.Required("topic", "the topic's name")))
        {
            Type = Type(yaml),
            Frame = Frame(yaml),
            MaxRate = MaxRate(yaml),
        };
        return new(
            topic,
            channels.Count > 0 ? channels : throw fields.Error("List at least one field here."),
            yaml["max-gap"]?.Seconds() ?? TimeSpan.FromSeconds(1));
    }

    [GeneratedRegex(@"^(/[A-Za-z0-9_]+)+\z")]
    private static partial Regex RosName();

    [GeneratedRegex(@"^([A-Za-z0-9_]+)/(?:msg/|srv/|action/)?([A-Za-z0-9_]+)\z")]
    private static partial Regex RosType();
}
