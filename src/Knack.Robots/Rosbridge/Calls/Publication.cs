using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// A command that is published to a topic. Nothing answers it, so it counts as done once it has appeared there and its duration
/// is over.
/// </summary>
internal sealed class Publication(BridgeSession session, Endpoint endpoint, MessageLayout? layout) : BridgeCall(session, endpoint)
{
    public override void RequireFit(JsonObject args) => layout?.Require(Endpoint, args);

    public override async Task<Response> SendAsync(JsonObject args, TimeSpan limit, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using Echo echo = new(Session.Socket, Endpoint, args);
        Task over = PublishAsync(args, cancellation);
        Answered = Session.Publishers.AwaitsEchoes ? Task.WhenAll(over, echo.Heard) : over;
        await Session.Publishers.ConfirmAsync(Endpoint, echo, Session.Patience, cancellation);
        return await Session.Socket.InTimeAsync(Answered, limit, cancellation)
            ? new(Endpoint, Response.Nothing)
            : throw NoAnswer(limit);
    }

    private async Task PublishAsync(JsonObject message, CancellationToken withdrawal)
    {
        await Session.Publishers.PublishAsync(Endpoint, message, withdrawal);
        await Task.Delay(Endpoint.Duration, CancellationToken.None);
    }
}
