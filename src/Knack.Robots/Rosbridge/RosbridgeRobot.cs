using System.Text.Json.Nodes;
using Knack.Robots.Rosbridge;

namespace Knack.Robots;

/// <summary>A ROS 1 or ROS 2 robot behind a rosbridge server.</summary>
internal sealed class RosbridgeRobot : IRobot, IAsyncDisposable, IProbeable
{
    /// <summary>Added to a request's time-out, so that the play loop's own deadline comes first.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LastMoment = TimeSpan.FromMilliseconds(250);

    private readonly RosbridgeSettings settings;
    private readonly Action<string>? log;
    private readonly BridgeLine line;
    private readonly BridgeLine stopLine;
    private readonly Lock gate = new();
    private BridgeCall? lastCall;
    private Task? stopping;

    private RosbridgeRobot(RosbridgeSettings settings, Action<string>? log)
    {
        (this.settings, this.log, line, stopLine) = (settings, log, new(settings), new(settings));
        AppDomain.CurrentDomain.ProcessExit += StopOnExit;
    }

    private bool NeedsStop => stopping is not null || lastCall is { Answered.IsCompleted: false };

    /// <summary>Connects to the bridge. Gaps in recordings and unconfirmed stops go to <paramref name="log"/>.</summary>
    /// <exception cref="RobotFaultException">The bridge cannot be reached.</exception>
    public static async Task<RosbridgeRobot> ConnectAsync(
        RosbridgeSettings settings, CancellationToken cancellation, Action<string>? log = null)
    {
        RosbridgeRobot robot = new(settings, log);
        try
        {
            await robot.line.OpenAsync(cancellation);
            await robot.stopLine.OpenAsync(cancellation);
            return robot;
        }
        catch (Exception error)
        {
            await robot.DisposeAsync();
            if (error is WrongAnswerException)
            {
                throw new RobotFaultException(error.Message, error);
            }

            throw;
        }
    }

    public async ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation)
    {
        Endpoint? forState = state is null ? null : settings.ResetsByState.GetValueOrDefault(state);
        Endpoint? endpoint = forState ?? settings.ResetsBySkill.GetValueOrDefault(skill) ?? settings.Reset;
        if (state is not null && forState is null && endpoint?.Takes("$state") != true)
        {
            // Resetting to just any state would mislabel the haptic database.
            throw new RobotFaultException(
                $"Nothing in ROS sets up the state '{state}'. Add it to 'states:' under rosbridge's 'reset:', "
                + "pass $state in the reset's 'args', or set 'operator: {prepare: true}'.");
        }

        if (endpoint is not null)
        {
            JsonObject request = endpoint.Request(null, new() { ["$skill"] = skill, ["$state"] = state ?? "" });
            await AtAsync($"reset '{skill}'", async socket =>
                (await AskAsync(socket, endpoint, request, null, cancellation)).RequireDone(), cancellation);
        }
    }

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation) =>
        AtAsync($"sense '{name}'", socket => SenseAsync(socket, name, cancellation), cancellation);

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        AtAsync($"behave '{behaviour.Name}'", async socket =>
        {
            Endpoint endpoint = settings.Behaviours.GetValueOrDefault(behaviour.Name)
                ?? (behaviour.Trajectory is null ? null : settings.Motions?.Endpoint) ?? throw Unmapped();
            Response response = await AskAsync(socket, endpoint, Request(endpoint, behaviour), behaviour.Timeout, cancellation);
            return behaviour.Trajectory is null ? response.AsResult() : response.AsMotionResult();
        }, cancellation);

    public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) => AtAsync($"check '{name}'", async socket =>
    {
        Endpoint endpoint = settings.Checks.GetValueOrDefault(name) ?? throw Unmapped();
        return (await AskAsync(socket, endpoint, endpoint.Request(null, Named(name)), null, cancellation)).AsVerdict();
    }, cancellation);

    public async Task<IReadOnlyList<Finding>> ProbeAsync(TimeSpan limit, CancellationToken cancellation) =>
        await AtAsync("the survey of its services", socket => new Survey(socket, settings).RunAsync(cancellation), cancellation);

    /// <summary>Calls the stop service and cancels the open goal, once for each command.</summary>
    public ValueTask StopAsync(CancellationToken cancellation)
    {
        lock (gate)
        {
            stopping ??= new Brake(settings, stopLine, log).ApplyAsync(lastCall);
            return new(stopping.WaitAsync(cancellation));
        }
    }

    /// <summary>Stops what is still under way, since closing the connection would not.</summary>
    public async ValueTask DisposeAsync()
    {
        if (NeedsStop)
        {
            await StopAsync(CancellationToken.None);
        }

        AppDomain.CurrentDomain.ProcessExit -= StopOnExit;
        await Task.WhenAll(line.DisposeAsync().AsTask(), stopLine.DisposeAsync().AsTask());
    }

    private static WrongAnswerException Unmapped() =>
        new("knack.yaml does not say what that is in ROS. Add it under 'rosbridge:'.");

    private static Dictionary<string, JsonNode> Named(string name) => new() { ["$name"] = name };

    /// <summary>A second Ctrl-C may follow the first before the stop has gone out.</summary>
    private void StopOnExit(object? sender, EventArgs e)
    {
        if (NeedsStop)
        {
            StopAsync(CancellationToken.None).AsTask().Wait(LastMoment);
        }
    }

    private async Task<Sensation> SenseAsync(BridgeSocket socket, string name, CancellationToken cancellation)
    {
        SensingPlan plan = settings.Sensing.GetValueOrDefault(name) ?? throw Unmapped();
        TimeSpan? timeout = settings.Repertoire.Sensing.First(action => action.Name == name).Timeout;
        return plan is { Topics: [], Endpoint: { } reporter }
            ? new((await PerformAsync(reporter)).AsState())
            : new(await new TopicRecorder(socket, settings.Patience, log).RecordAsync(plan.Topics, MoveAsync, cancellation));

        Task<Response> PerformAsync(Endpoint endpoint) =>
            AskAsync(socket, endpoint, endpoint.Request(null, Named(name)), timeout, cancellation);

        async Task MoveAsync()
        {
            if (plan.Endpoint is null)
            {
                await Task.Delay(plan.Duration, cancellation);
            }
            else
            {
                (await PerformAsync(plan.Endpoint)).RequireDone();
            }
        }
    }

    private JsonObject Request(Endpoint endpoint, Behaviour behaviour)
    {
        Dictionary<string, JsonNode> placeholders = Named(behaviour.Name);
        if (behaviour.Trajectory is not { } trajectory)
        {
            return endpoint.Request(behaviour.Args, placeholders);
        }

        placeholders["$trajectory"] = TrajectoryMessage.Of(trajectory, endpoint.Kind, settings.Motions);
        JsonObject request = endpoint.Request(behaviour.Args, placeholders);
        if (!endpoint.Takes("$trajectory"))
        {
            request["trajectory"] = placeholders["$trajectory"];
        }

        return request;
    }

    private async Task<Response> AskAsync(
        BridgeSocket socket, Endpoint endpoint, JsonObject request, TimeSpan? timeout, CancellationToken cancellation)
    {
        if (endpoint.Kind == EndpointKind.Topic)
        {
            return new(endpoint, await new TopicRecorder(socket, settings.Patience, log).NextAsync(endpoint, cancellation));
        }

        // A stop that is still on its way must not hit this command.
        await (stopping ?? Task.CompletedTask).WaitAsync(cancellation);
        Task<Response> response;
        lock (gate)
        {
            (lastCall, stopping) = (new BridgeCall(socket, endpoint), null);
            response = lastCall.SendAsync(request, (timeout ?? settings.Repertoire.Timeout) + Margin, cancellation);
        }

        try
        {
            return await response;
        }
        catch (WrongAnswerException wrong) when (wrong.Unanswered)
        {
            await StopAsync(CancellationToken.None);
            throw;
        }
    }

    private async ValueTask<T> AtAsync<T>(string call, Func<BridgeSocket, Task<T>> work, CancellationToken cancellation)
    {
        try
        {
            return await work(await line.OpenAsync(cancellation));
        }
        catch (WrongAnswerException wrong)
        {
            throw wrong.At(call);
        }
    }
}
