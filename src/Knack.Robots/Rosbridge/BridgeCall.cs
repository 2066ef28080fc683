using System.Text.Json;
using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>One service call or action goal. It is sent once, whatever happens.</summary>
internal sealed class BridgeCall(BridgeSocket socket, Endpoint endpoint)
{
    private readonly string id = BridgeSocket.NewId();
    private Task<JsonElement>? reply;

    public Endpoint Endpoint => endpoint;

    public BridgeSocket Socket => socket;

    /// <summary>Ends when the reply comes, even if the caller has given up by then.</summary>
    public Task Answered => reply ?? Task.CompletedTask;

    /// <summary>Sends the request and waits at most <paramref name="limit"/> for the reply.</summary>
    public async Task<Response> SendAsync(JsonObject args, TimeSpan limit, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();

        // Without a timeout of the call's own, newer bridges give up after 5 s while the robot moves on.
        JsonNode timeout = TrajectoryMessage.Float(2 * limit.TotalSeconds);
        JsonObject request = endpoint.Kind == EndpointKind.Service
            ? new() { ["op"] = "call_service", ["service"] = endpoint.Name, ["timeout"] = timeout }
            : new() { ["op"] = "send_action_goal", ["action"] = endpoint.Name, ["action_type"] = endpoint.Type };
        (request["id"], request["args"]) = (id, args);
        reply = socket.Expect(id);
        socket.Post(request, cancellation);
        return await socket.InTimeAsync(reply, limit, cancellation)
            ? Response.Of(endpoint, await reply)
            : throw WrongAnswerException.NoReply($"the {endpoint} gave no answer in {limit.TotalSeconds} s.");
    }

    /// <summary>Asks for a goal to be cancelled. Nothing acknowledges that.</summary>
    public void Cancel(BridgeSocket through) =>
        through.Post(new() { ["op"] = "cancel_action_goal", ["action"] = endpoint.Name, ["id"] = id });
}
