namespace Knack.Robots.Rosbridge;

/// <summary>
/// Stops the robot over a connection of its own: older ROS 2 bridges hold back all that a client sends while its call is open,
/// and a goal runs on when its client's connection is lost.
/// </summary>
internal sealed class Brake(RosbridgeSettings settings, BridgeLine line, Action<string>? log)
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(2);

    /// <summary>A cancel that comes before the bridge holds the goal's handle is lost, so it is repeated.</summary>
    private static readonly TimeSpan CancelPeriod = TimeSpan.FromMilliseconds(200);

    /// <summary>Calls the stop service and cancels the open goal. What cannot be confirmed is logged, never thrown.</summary>
    public async Task ApplyAsync(BridgeCall? open)
    {
        using CancellationTokenSource limit = new(Limit);
        BridgeCall? goal = open is { Endpoint.Kind: EndpointKind.Action, Answered.IsCompleted: false } ? open : null;
        if (settings.Stop is null && open is { Endpoint.Kind: EndpointKind.Service, Answered.IsCompleted: false })
        {
            Warn($"the {open.Endpoint} cannot be cancelled, and knack.yaml names no 'stop' service.");
        }

        if (open is { Socket.IsOpen: false })
        {
            // What broke that connection has probably broken this one too, whether or not it shows yet.
            _ = line.DisposeAsync().AsTask();
        }

        try
        {
            goal?.Cancel(goal.Socket);
            BridgeSocket socket = await line.OpenAsync(limit.Token);
            await Task.WhenAll(CallStopAsync(socket, limit.Token), CancelAsync(goal, socket, limit.Token));
        }
        catch (Exception error) when (error is WrongAnswerException or OperationCanceledException)
        {
            Warn(error is WrongAnswerException ? error.Message : "it did not confirm the stop.");
        }
    }

    private static async Task CancelAsync(BridgeCall? goal, BridgeSocket socket, CancellationToken cancellation)
    {
        while (goal is { Answered.IsCompleted: false })
        {
            goal.Cancel(socket);
            await Task.WhenAny(goal.Answered, Task.Delay(CancelPeriod, CancellationToken.None)).WaitAsync(cancellation);
            if (!goal.Answered.IsCompleted)
            {
                goal.Cancel(goal.Socket);
            }
        }
    }

    private void Warn(string cause) => log?.Invoke($"The robot may still be moving: {cause}");

    private async Task CallStopAsync(BridgeSocket socket, CancellationToken cancellation)
    {
        if (settings.Stop is { } stop)
        {
            (await new BridgeCall(socket, stop).SendAsync(stop.Request(), settings.Patience, cancellation)).RequireDone();
        }
    }
}
