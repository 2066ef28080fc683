using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>Writes a behaviour as a request, goal or message: its arguments, its chosen values and its trajectory.</summary>
internal static class BehaviourRequest
{
    public const string Name = "$name";
    public const string Trajectory = "$trajectory";

    public static JsonObject Of(Behaviour behaviour, BridgeCall call, MotionPlan? motions)
    {
        Endpoint endpoint = call.Endpoint;
        Dictionary<string, JsonNode> placeholders = new() { [Name] = behaviour.Name };
        Dictionary<string, JsonNode> chosen = behaviour.ArgParameters.Where(each => behaviour.Values.ContainsKey(each.Name))
            .ToDictionary(each => each.Name, each => RosValue.Of(each, behaviour.Values[each.Name]));
        foreach ((string parameter, JsonNode value) in chosen)
        {
            placeholders[$"${parameter}"] = value;
        }

        if (behaviour.Trajectory is { } trajectory)
        {
            // ROS 2 accepts the names of ROS 1 as well, so its own are used only where the version is certain.
            bool ros2 = call is BridgeRequest { Endpoint.Kind: EndpointKind.Action };
            placeholders[Trajectory] = TrajectoryMessage.Of(trajectory, ros2, motions);
        }

        JsonObject request = endpoint.Request(behaviour.Args, placeholders, except: chosen.Keys);
        List<string> placed = [.. endpoint.Placeholders(behaviour.Args)];
        foreach ((string parameter, JsonNode value) in chosen.Where(each => !placed.Contains($"${each.Key}")))
        {
            request[parameter] = value;
        }

        if (behaviour.Trajectory is not null && !placed.Contains(Trajectory))
        {
            JsonObject fields = endpoint.Kind == EndpointKind.Publish
                ? placeholders[Trajectory].AsObject()
                : new() { ["trajectory"] = placeholders[Trajectory] };
            foreach ((string field, JsonNode? value) in fields)
            {
                request[field] = value?.DeepClone();
            }
        }

        return request;
    }
}
