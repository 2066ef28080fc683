using System.Text.Json;
using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>A call that the bridge itself answers: a service, or a ROS 2 action.</summary>
internal sealed class BridgeRequest(BridgeSession session, Endpoint endpoint) : BridgeCall(session, endpoint)
{
    public override async Task<Response> SendAsync(JsonObject args, TimeSpan limit, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();

        // Without a timeout of the call's own, newer bridges give up after 5 s while the robot moves on.
        JsonNode timeout = TrajectoryMessage.Float(2 * limit.TotalSeconds);
        JsonObject request = Endpoint.Kind == EndpointKind.Service
            ? new() { ["op"] = "call_service", ["service"] = Endpoint.Name, ["timeout"] = timeout }
            : new() { ["op"] = "send_action_goal", ["action"] = Endpoint.Name, ["action_type"] = Endpoint.Type };
        (request["id"], request["args"]) = (Id, args);
        Task<JsonElement> reply = Session.Socket.Expect(Id);
        Answered = reply;
        Session.Socket.Post(request, cancellation);
        return await Session.Socket.InTimeAsync(reply, limit, cancellation)
            ? Response.Of(Endpoint, await reply)
            : throw NoAnswer(limit);
    }

    public override void Cancel(BridgeSession through) => Cancel(Endpoint, Id, through);

    /// <summary>Any connection can cancel a goal, since the bridge keeps those of all its clients in one table.</summary>
    public static void Cancel(Endpoint action, string id, BridgeSession through) =>
        through.Socket.Post(new() { ["op"] = "cancel_action_goal", ["action"] = action.Name, ["id"] = id });
}
