namespace Knack.Robots.Rosbridge;

/// <summary>A connection that is made anew when it was lost. A new session subscribes and advertises again as needed.</summary>
internal sealed class BridgeConnection(RosbridgeSettings settings, Audience audience, Action<string>? log) : IAsyncDisposable
{
    private BridgeSession? session;

    public async ValueTask<BridgeSession> OpenAsync(CancellationToken cancellation)
    {
        if (session is { Socket.IsOpen: true } open)
        {
            return open;
        }

        await DisposeAsync();
        BridgeSocket socket = await BridgeSocket.OpenAsync(settings.Url, settings.Patience, settings.Timers, cancellation);
        return session = new(socket, settings, audience, log);
    }

    public ValueTask DisposeAsync() => Interlocked.Exchange(ref session, null)?.Socket.DisposeAsync() ?? ValueTask.CompletedTask;
}
