namespace Knack.Robots.Rosbridge;

/// <summary>A connection that is made anew when it was lost. No subscription outlasts a call, so none is restored.</summary>
internal sealed class BridgeLine(RosbridgeSettings settings) : IAsyncDisposable
{
    private BridgeSocket? socket;

    public async ValueTask<BridgeSocket> OpenAsync(CancellationToken cancellation)
    {
        if (socket is not { IsOpen: true })
        {
            await DisposeAsync();
            socket = await BridgeSocket.OpenAsync(settings.Url, settings.Patience, cancellation);
        }

        return socket;
    }

    public ValueTask DisposeAsync() => Interlocked.Exchange(ref socket, null)?.DisposeAsync() ?? ValueTask.CompletedTask;
}
