using System.Text.RegularExpressions;
using Knack.Common;
using Knack.Motion;
using Knack.Robots.Rosbridge;
using Knack.Robots.Yaml;

namespace Knack.Robots;

/// <summary>The project file's <c>rosbridge:</c>: where the bridge is, and what each of Knack's names is in ROS.</summary>
internal sealed partial record RosbridgeSettings(Uri Url, Repertoire Repertoire)
{
    /// <summary>How long the bridge gets for what takes no robot time: connecting, a first message, a ping.</summary>
    public TimeSpan Patience { get; init; }

    /// <summary>How long a stop may take to be confirmed. The play loop waits no longer.</summary>
    public TimeSpan StopTime { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>Ends the waits for replies and for topics to settle.</summary>
    public TimeProvider Timers { get; init; } = TimeProvider.System;

    /// <summary>Null if nothing has to be done between rollouts, or the operator does it.</summary>
    public Endpoint? Reset { get; init; }

    public required IReadOnlyDictionary<string, Endpoint> ResetsByState { get; init; }

    public required IReadOnlyDictionary<string, Endpoint> ResetsBySkill { get; init; }

    /// <summary>1 or 2, or null to ask rosapi.</summary>
    public int? RosVersion { get; init; }

    /// <summary>All of these are sent to halt the robot.</summary>
    public required IReadOnlyList<Endpoint> Stops { get; init; }

    public required IReadOnlyDictionary<string, Endpoint> Behaviours { get; init; }

    public required IReadOnlyDictionary<string, SensingPlan> Sensing { get; init; }

    public required IReadOnlyDictionary<string, Endpoint> Checks { get; init; }

    public MotionPlan? Motions { get; init; }

    /// <summary>Whether a published command must appear on its topic to count as sent.</summary>
    public bool AwaitsEchoes { get; init; } = true;

    /// <summary>The project's folder, where the goal under way is noted. Null to note nothing.</summary>
    public string? Folder { get; init; }

    /// <summary>Every service, action, topic and frame, each once.</summary>
    public IEnumerable<Endpoint> Endpoints => Uses.DistinctBy(endpoint => (endpoint.Kind, endpoint.Name, endpoint.Frame));

    private IEnumerable<Endpoint> Uses =>
        Stops.Concat([Reset, Motions?.Endpoint])
            .Concat([.. ResetsByState.Values, .. ResetsBySkill.Values, .. Behaviours.Values, .. Checks.Values])
            .Concat(Sensing.Values.SelectMany(plan => plan.Topics.Select(recorded => recorded.Topic).Prepend(plan.Endpoint)))
            .OfType<Endpoint>();

    /// <summary>All uses of a topic share one subscription, and so its rate.</summary>
    public double? MaxRateOf(Endpoint topic) =>
        topic.MaxRate ?? Uses.Where(use => use.Name == topic.Name).Max(use => use.MaxRate);

    /// <summary>Where a behaviour goes. A published motion's duration counts from its last point.</summary>
    public Endpoint? EndpointOf(Behaviour behaviour)
    {
        Endpoint? endpoint = Behaviours.GetValueOrDefault(behaviour.Name)
            ?? (behaviour.Trajectory is null ? null : Motions?.Endpoint);
        if (endpoint?.Kind != EndpointKind.Publish || behaviour.Trajectory is not { } trajectory)
        {
            return endpoint;
        }

        double seconds = TrajectoryMessage.SecondsTo(trajectory.Length - 1, trajectory, Motions);
        return endpoint with { Duration = TimeSpan.FromSeconds(seconds) + endpoint.Duration };
    }

    /// <summary>Reads the settings, and makes sure that they cover everything in the repertoire.</summary>
    public static RosbridgeSettings Read(YamlValue yaml, Repertoire repertoire)
    {
        yaml.Only("url", "ros", "patience", "echo", "reset", "stop", "behaviours", "sensing", "checks", "motions");
        List<Behaviour> behaviours = [.. repertoire.Requested];
        List<string> checks = [.. repertoire.Skills.Select(skill => skill.Success).Where(name => name != OperatorDuties.Verdict)];
        IEnumerable<string> states = repertoire.Skills.SelectMany(skill => skill.States.Append(skill.WorksIn)).OfType<string>();
        YamlValue reset = yaml.Required("reset", "the service that sets up a fresh situation, or 'none'");
        YamlValue? resets = reset.Mapping is null ? null : reset;
        RosbridgeSettings settings = new(ReadUrl(yaml["url"]), repertoire)
        {
            Patience = yaml["patience"]?.Seconds() ?? TimeSpan.FromSeconds(10),
            Reset = reset.Scalar == "none" || (resets?.Entries().All(entry => entry.Key.Scalar is "states" or "skills") ?? false)
                ? null
                : EndpointReader.Command(reset, "states", "skills"),
            ResetsByState = Named(resets?["states"], "state", states, Command),
            ResetsBySkill = Named(resets?["skills"], "skill", repertoire.Skills.Select(skill => skill.Name), Command),
            AwaitsEchoes = yaml["echo"]?.Flag() ?? true,
            RosVersion = yaml["ros"]?.Whole(1, 2),
            Stops = [.. (yaml["stop"]?.OneOrMore() ?? []).Select(EndpointReader.Stop)],
            Behaviours = Named(yaml["behaviours"], "behaviour", behaviours.Select(b => b.Name), Command),
            Checks = Named(yaml["checks"], "check", checks, (_, value) => EndpointReader.Check(value)),
            Sensing = Named(yaml["sensing"], "sensing action", repertoire.Sensing.Select(action => action.Name), (name, value) =>
                EndpointReader.Sensing(repertoire.Sensing.First(action => action.Name == name), value)),
            Motions = yaml["motions"] is { } motions ? EndpointReader.Motions(motions) : null,
        };

        IEnumerable<Behaviour> untaught = behaviours.Where(b => b.Trajectory is null || settings.Motions is null);
        RequireAll(yaml, "behaviours", untaught.Select(b => b.Name), settings.Behaviours.Keys);
        RequireAll(yaml, "sensing", repertoire.Sensing.Select(action => action.Name), settings.Sensing.Keys);
        RequireAll(yaml, "checks", checks, settings.Checks.Keys);
        if (behaviours.Find(b => b.Args is { ValueKind: not System.Text.Json.JsonValueKind.Object }) is { } odd)
        {
            throw yaml.Error(
                $"The args of '{odd.Name}' become a ROS request, so they must be keys with values, such as {{angle: 1.5}}.");
        }

        RequireJoints(yaml, behaviours, settings);
        RequireOneRate(yaml, settings);
        behaviours.ForEach(behaviour => RequireParameters(yaml, behaviour, settings));
        ArgumentPlaces.Require(yaml, settings);
        return settings;

        static Endpoint Command(string name, YamlValue value) => EndpointReader.Command(value);
    }

    private static Uri ReadUrl(YamlValue? yaml) =>
        Uri.TryCreate(yaml?.Text() ?? "ws://localhost:9090", UriKind.Absolute, out Uri? url)
        && url is { Scheme: "ws" or "wss", Fragment: "" }
            ? url
            : throw yaml!.Error($"'{yaml.Text()}' is not the address of a bridge. Write it as ws://HOST:9090.");

    private static Dictionary<string, T> Named<T>(
        YamlValue? yaml, string sort, IEnumerable<string> known, Func<string, YamlValue, T> read) =>
        (yaml?.Entries() ?? []).ToDictionary(
            entry => entry.Key.OneOf(sort, known.Distinct()), entry => read(entry.Key.Text(), entry.Value));

    private static void RequireOneRate(YamlValue yaml, RosbridgeSettings settings)
    {
        foreach (IGrouping<string, Endpoint> uses in settings.Uses.GroupBy(use => use.Name))
        {
            int rates = uses.Select(use => use.MaxRate).OfType<double>().Distinct().Count();
            if (rates > 1)
            {
                throw yaml.Error($"All uses of the topic {uses.Key} share one subscription, so give them the same 'max-rate'.");
            }

            bool hasFrames = uses.Any(use => use.Frame is not null)
                || settings.Sensing.Values.Any(plan => plan.Transforms?.Topic.Name == uses.Key);
            if (rates > 0 && hasFrames)
            {
                throw yaml.Error($"With a 'max-rate', the bridge may drop every message of a frame. Remove it from {uses.Key}.");
            }
        }
    }

    /// <summary>A misspelt placeholder would go out as text, and the bridge would drop the message without a word.</summary>
    private static void RequireParameters(YamlValue yaml, Behaviour behaviour, RosbridgeSettings settings)
    {
        List<string> known =
            [.. behaviour.ArgParameters.Select(each => $"${each.Name}"), BehaviourRequest.Name, BehaviourRequest.Trajectory];
        if (behaviour.ArgParameters.Count > 0
            && settings.EndpointOf(behaviour)?.Placeholders(behaviour.Args).Except(known).FirstOrDefault() is { } unknown)
        {
            throw (yaml["behaviours"]?[behaviour.Name] ?? yaml).Error(
                $"'{unknown}' is no parameter of '{behaviour.Name}'. {Spelling.Suggest(unknown, known)}");
        }
    }

    /// <summary>A controller would take a pose's metres, or degrees, for radians of joints that happen to be so named.</summary>
    private static void RequireJoints(YamlValue yaml, List<Behaviour> behaviours, RosbridgeSettings settings)
    {
        if (settings.Motions is not { Endpoint.Kind: var kind, Joints: var joints })
        {
            return;
        }

        foreach (Behaviour motion in behaviours.Where(
            each => each.Trajectory is not null && !settings.Behaviours.ContainsKey(each.Name)))
        {
            IReadOnlyList<string> columns = motion.Trajectory!.Channels;
            if (kind != EndpointKind.Service
                && ColumnRoles.Position(columns, []).Any(column => !joints.ContainsKey(columns[column])))
            {
                throw yaml["motions"]!.Error(
                    $"The motion '{motion.Name}' holds positions in x, y and z, but a trajectory controller takes joints. "
                    + "Teach it from joint positions or, if these are joints, list them under 'joints'.");
            }

            if (columns.FirstOrDefault(column => Degrees().IsMatch(column)) is { } inDegrees)
            {
                throw yaml["motions"]!.Error(
                    $"'{inDegrees}' of the motion '{motion.Name}' is in degrees, but ROS takes radians.");
            }
        }
    }

    [GeneratedRegex(@"(°|[\W_]deg(rees?)?)\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex Degrees();

    private static void RequireAll(YamlValue yaml, string key, IEnumerable<string> needed, IEnumerable<string> given)
    {
        if (needed.Except(given).FirstOrDefault() is { } name)
        {
            throw (yaml[key] ?? yaml).Error(
                $"Nothing says what '{name}' is in ROS. Add it to rosbridge's '{key}:'"
                + (key == "behaviours" ? $", as in '{name}: /my/service', or add 'motions:' if it is a taught motion." : "."));
        }
    }
}
