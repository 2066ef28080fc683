using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// Stops the robot over a connection of its own: older ROS 2 bridges hold back all that a client sends while its call is open,
/// and a goal runs on when its client's connection is lost.
/// </summary>
internal sealed class StopSender(RosbridgeSettings settings, Audience audience, Action<string>? log) : IAsyncDisposable
{
    /// <summary>A cancel that comes before the bridge holds the goal's handle is lost, so it is repeated.</summary>
    public static readonly TimeSpan CancelPeriod = TimeSpan.FromMilliseconds(200);

    private readonly BridgeConnection connection = new(settings, audience, log);

    /// <summary>Why a stop that fits its type may still do nothing, or null.</summary>
    public static string? Weakness(Endpoint stop, int? rosVersion)
    {
        bool isEmptyTrajectory = stop is { Kind: EndpointKind.Publish, Type: TrajectoryMessage.Type }
            && stop.Request()["points"] is not JsonArray { Count: > 0 };
        return isEmptyTrajectory && rosVersion == 2
            ? $"ROS 2's trajectory controller discards the empty trajectory on the {stop}. Send motions to its action, and "
                + $"stop with the service NAME{EndpointCheck.CancelService}, where NAME is the action's."
            : null;
    }

    /// <summary>Connects to the bridge, and to the topics and actions of the stop, so that it can go out without delay.</summary>
    public async Task ConnectAsync(CancellationToken cancellation)
    {
        BridgeSession session = await connection.OpenAsync(cancellation);
        foreach (Endpoint stop in settings.Stops)
        {
            try
            {
                BridgeCall call = await session.PrepareAsync(stop, cancellation);
                call.RequireFit(stop.Request());
                if (Weakness(stop, session.Rosapi.KnownVersion) is { } weakness)
                {
                    throw new WrongAnswerException(weakness);
                }
            }
            catch (WrongAnswerException wrong) when (session.Socket.IsOpen)
            {
                log?.Invoke($"The stop may not work: {wrong.Message}");
            }
        }
    }

    /// <summary>Sends every stop and cancels the open goal, all at once. Returns what could not be confirmed.</summary>
    /// <param name="last">This command's last call, if it has made one.</param>
    /// <param name="oldGoalEnding">The cancelling of an earlier command's goal, if that is under way.</param>
    public async Task<IReadOnlyList<string>> SendAsync(BridgeCall? last, Task? oldGoalEnding = null)
    {
        using CancellationTokenSource limit = new(settings.StopTime);
        BridgeCall? open = last is { Answered.IsCompleted: false } ? last : null;
        BridgeCall? goal = open?.Endpoint.Kind == EndpointKind.Action ? open : null;
        if (last is { Session.Socket.IsOpen: false })
        {
            // What broke that connection has probably broken this one too, whether or not it shows yet.
            _ = connection.DisposeAsync().AsTask();
        }

        goal?.Cancel(goal.Session);
        Task<BridgeSession> session = connection.OpenAsync(limit.Token).AsTask();
        string?[] doubts = await Task.WhenAll([
            .. settings.Stops.Select(stop => DoubtAsync(stop, CallAsync(stop, session, limit.Token))),
            DoubtAsync(goal?.Endpoint, CancelAsync(goal, session, limit.Token)),
            DoubtAsync(null, oldGoalEnding?.WaitAsync(limit.Token) ?? Task.CompletedTask)]);

        // Without a call of this connection's own, the stop is meant for whatever an earlier program left running.
        bool hasNoMeans = settings.Stops.Count == 0 && goal is null && oldGoalEnding is null;
        return hasNoMeans && (open is not null || last is null)
            ? [(open is null ? "" : $"the {open.Endpoint} cannot be cancelled, and ") + "knack.yaml names no 'stop' service."]
            : [.. doubts.OfType<string>().Distinct()];
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private async Task<string?> DoubtAsync(Endpoint? endpoint, Task stopping)
    {
        try
        {
            await stopping;
            return null;
        }
        catch (Exception error) when (error is WrongAnswerException or OperationCanceledException)
        {
            return error is WrongAnswerException
                ? error.Message
                : $"the {endpoint?.ToString() ?? "bridge"} did not confirm the stop in {settings.StopTime.TotalSeconds} s.";
        }
    }

    private static async Task CancelAsync(BridgeCall? goal, Task<BridgeSession> opening, CancellationToken cancellation)
    {
        BridgeSession session = await opening;
        while (goal is { Answered.IsCompleted: false })
        {
            goal.Cancel(session);
            await Task.WhenAny(goal.Answered, Task.Delay(CancelPeriod, CancellationToken.None)).WaitAsync(cancellation);
            if (!goal.Answered.IsCompleted)
            {
                goal.Cancel(goal.Session);
            }
        }
    }

    private async Task CallAsync(Endpoint stop, Task<BridgeSession> opening, CancellationToken cancellation)
    {
        BridgeSession session = await opening;
        if (stop.Kind != EndpointKind.Publish)
        {
            BridgeCall call = await session.PrepareAsync(stop, cancellation);
            (await call.SendAsync(stop.Request(), settings.Patience, cancellation)).RequireDone();
            return;
        }

        // It goes out before any question to rosapi, and once more if the subscribers may not have connected yet.
        using Echo echo = new(session.Socket, stop, stop.Request());
        TimeSpan connecting = session.Publishers.Advertise(stop);
        await session.Publishers.PublishAsync(stop, stop.Request(), cancellation);
        if (connecting > TimeSpan.Zero)
        {
            await Task.Delay(connecting, cancellation);
            await session.Publishers.PublishAsync(stop, stop.Request(), cancellation);
        }

        try
        {
            await session.Publishers.ConfirmAsync(stop, echo, settings.Patience, cancellation);
        }
        catch (OperationCanceledException)
        {
            throw Echo.Missing(stop);
        }

        await session.Publishers.ConnectAsync(stop, cancellation);
    }
}
