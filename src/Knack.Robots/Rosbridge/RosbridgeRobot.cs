using System.Text.Json.Nodes;
using Knack.Control;
using Knack.Robots.Rosbridge;
using Knack.Skills;

namespace Knack.Robots;

/// <summary>A ROS 1 or ROS 2 robot behind a rosbridge server.</summary>
internal sealed class RosbridgeRobot : IRobot, IAsyncDisposable, IProbeable, IReportsStops
{
    /// <summary>Added to a request's time-out, so that the play loop's own deadline comes first.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan StopOnExitTime = TimeSpan.FromMilliseconds(250);

    private readonly RosbridgeSettings settings;
    private readonly Action<string>? log;
    private readonly BridgeConnection connection;
    private readonly StopSender stopSender;
    private readonly Freshness freshness;
    private readonly GoalKeeper goals;
    private readonly RequestClock clock = new(TimeProvider.System);
    private readonly Lock gate = new();
    private BridgeCall? lastCall;
    private Task? stopping;

    private RosbridgeRobot(RosbridgeSettings settings, Action<string>? log)
    {
        this.settings = settings;
        this.log = log;
        Audience audience = new();
        connection = new(settings, audience, log);
        stopSender = new(settings, audience, log);
        freshness = new(settings);
        goals = new(connection, settings.Folder, log);
        AppDomain.CurrentDomain.ProcessExit += StopOnExit;
    }

    public TimeProvider Clock => clock;

    public StopReport? LastStop { get; private set; }

    private bool NeedsStop => stopping is not null || goals.HasAbandoned || lastCall is { Answered.IsCompleted: false };

    /// <summary>Connects to the bridge. Gaps in recordings and unconfirmed stops go to <paramref name="log"/>.</summary>
    /// <exception cref="RobotFaultException">The bridge cannot be reached.</exception>
    public static async Task<RosbridgeRobot> ConnectAsync(
        RosbridgeSettings settings, CancellationToken cancellation, Action<string>? log = null)
    {
        RosbridgeRobot robot = new(settings, log);
        try
        {
            await robot.connection.OpenAsync(cancellation);
            await robot.stopSender.ConnectAsync(cancellation);
            robot.goals.TakeOver();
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

    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation) =>
        ResetWithArgumentsAsync(skill, state, SkillArguments.None, cancellation);

    public async ValueTask ResetWithArgumentsAsync(
        string skill, string? state, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation)
    {
        Endpoint? forState = state is null ? null : settings.ResetsByState.GetValueOrDefault(state);
        Endpoint? endpoint = forState ?? settings.ResetsBySkill.GetValueOrDefault(skill) ?? settings.Reset;
        if (state is not null && forState is null && endpoint?.Placeholders().Contains(ArgumentPlaces.State) != true)
        {
            // Resetting to just any state would mislabel the haptic database.
            throw new RobotFaultException(
                $"Nothing in ROS sets up the state '{state}'. Add it to 'states:' under rosbridge's 'reset:', "
                + "pass $state in the reset's 'args', or set 'operator: {prepare: true}'.");
        }

        await AtAsync($"reset '{skill}'", async session =>
        {
            await freshness.NoteMoveAsync(session, cancellation);
            Dictionary<string, JsonNode> usual = new()
            {
                [ArgumentPlaces.SkillName] = skill,
                [ArgumentPlaces.State] = state ?? "",
            };
            IEnumerable<Skill> meant = settings.Repertoire.Skills.Where(each => each.Name == skill);
            JsonObject? request = endpoint?.Request(null, ArgumentPlaces.Fill(endpoint, usual, meant, arguments));
            return request is null ? null : (await CallAsync(session, endpoint!, _ => request, null, cancellation)).RequireDone();
        }, cancellation);
    }

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation) =>
        AtAsync($"sense '{name}'", session => SenseAsync(session, name, cancellation), cancellation);

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        AtAsync($"behave '{behaviour.Name}'", async session =>
        {
            await freshness.NoteMoveAsync(session, cancellation);
            Response response = await CallAsync(
                session, settings.EndpointOf(behaviour) ?? throw Unmapped(),
                call => BehaviourRequest.Of(behaviour, call, settings.Motions), behaviour.Timeout, cancellation);
            return behaviour.Trajectory is null ? response.AsResult() : response.AsMotionResult();
        }, cancellation);

    public async ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) =>
        (await CheckWithScoreAsync(name, cancellation)).Success;

    public ValueTask<CheckResult> CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        CheckWithArgumentsAsync(name, SkillArguments.None, cancellation);

    public ValueTask<CheckResult> CheckWithArgumentsAsync(
        string name, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        AtAsync($"check '{name}'", async session =>
        {
            Endpoint endpoint = settings.Checks.GetValueOrDefault(name) ?? throw Unmapped();
            IEnumerable<Skill> meant = settings.Repertoire.Skills.Where(skill => skill.Success == name);
            Dictionary<string, JsonNode> fillings = ArgumentPlaces.Fill(endpoint, Naming(name), meant, arguments);
            return (await AskAsync(session, endpoint, fillings, [], null, cancellation)).AsCheck();
        }, cancellation);

    public async Task<IReadOnlyList<Finding>> ProbeAsync(TimeSpan limit, CancellationToken cancellation) => await AtAsync(
        "the look-up of its endpoints", session => new EndpointCheck(session, settings, cancellation).RunAsync(), cancellation);

    /// <summary>Sends the stop and cancels the open goal, once for each command. What is not confirmed is logged.</summary>
    public ValueTask StopAsync(CancellationToken cancellation)
    {
        lock (gate)
        {
            stopping ??= SendStopAsync();
            return new(stopping.WaitAsync(cancellation));
        }
    }

    /// <summary>Sends the stop while nothing moves. Null if the project file names none.</summary>
    public async Task<Finding?> TryStopAsync(string call) => settings.Stops.Count == 0 ? null
        : await stopSender.SendAsync(null) is [_, ..] doubts
            ? Finding.Problem(call, $"{string.Join('\n', doubts)}\nA stop must succeed even when nothing is moving.")
            : Finding.Ok(call, $"sent to the {string.Join(" and the ", settings.Stops)}");

    /// <summary>Stops what is still under way, since closing the connection would not.</summary>
    public async ValueTask DisposeAsync()
    {
        if (NeedsStop)
        {
            await StopAsync(CancellationToken.None);
        }

        AppDomain.CurrentDomain.ProcessExit -= StopOnExit;
        goals.ForgetIfEnded(lastCall);
        goals.Dispose();
        await Task.WhenAll(connection.DisposeAsync().AsTask(), stopSender.DisposeAsync().AsTask());
    }

    private static Dictionary<string, JsonNode> Naming(string name) => new() { [BehaviourRequest.Name] = name };

    private static WrongAnswerException Unmapped() =>
        new("knack.yaml does not say what that is in ROS. Add it under 'rosbridge:'.");

    /// <summary>A second Ctrl-C may follow the first before the stop has gone out.</summary>
    private void StopOnExit(object? sender, EventArgs e)
    {
        if (NeedsStop)
        {
            StopAsync(CancellationToken.None).AsTask().Wait(StopOnExitTime);
        }
    }

    private async Task SendStopAsync()
    {
        LastStop = StopReport.Failed("the bridge has not confirmed the stop.");
        IReadOnlyList<string> doubts = await stopSender.SendAsync(lastCall, goals.EndAbandoned());
        LastStop = doubts.Count == 0 ? StopReport.Confirmed : StopReport.Failed(string.Join(' ', doubts));
        foreach (string doubt in doubts)
        {
            log?.Invoke($"The robot may still be moving: {doubt}");
        }

        goals.ForgetIfEnded(lastCall);
    }

    private async Task<Sensation> SenseAsync(BridgeSession session, string name, CancellationToken cancellation)
    {
        SensingPlan plan = settings.Sensing.GetValueOrDefault(name) ?? throw Unmapped();
        TimeSpan? timeout = settings.Repertoire.Sensing.First(action => action.Name == name).Timeout;
        if (plan.Transforms is { } frames)
        {
            return await LocateAsync(session, frames, timeout, cancellation);
        }

        if (plan is { Topics: [], Endpoint: { } reporter })
        {
            return (await PerformAsync(reporter)).AsSensation(plan.Measures);
        }

        if (plan.Endpoint is not null)
        {
            // The first use of an action or topic takes a second, which must not lengthen the first recording.
            await session.PrepareAsync(plan.Endpoint, cancellation);
        }

        return new(await session.Recorder.RecordAsync(plan.Topics, MoveAsync, cancellation));

        Task<Response> PerformAsync(Endpoint endpoint) =>
            AskAsync(session, endpoint, Naming(name), plan.Measures ?? [], timeout, cancellation);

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

    private async Task<Sensation> LocateAsync(
        BridgeSession session, TransformPlan plan, TimeSpan? timeout, CancellationToken cancellation)
    {
        Dictionary<string, TransformAnswer> answers =
            await session.Transforms.ReadAsync(plan, timeout ?? settings.Repertoire.Timeout, cancellation);
        foreach ((string pose, TransformAnswer answer) in answers.Where(each => each.Value.Lack is not null))
        {
            session.LogOnce($"{pose} was lacking", $"The pose '{pose}' counts as not measured. {answer.Lack}");
        }

        return new(answers.ToDictionary(each => each.Key, each => each.Value.Pose));
    }

    private async Task<Response> AskAsync(
        BridgeSession session, Endpoint endpoint, Dictionary<string, JsonNode> fillings, IReadOnlyList<MeasureField> measures,
        TimeSpan? timeout, CancellationToken cancellation)
    {
        if (endpoint.Kind == EndpointKind.Topic)
        {
            TopicAnswer answer =
                await session.Reader.ReadAsync(endpoint, measures, timeout ?? settings.Repertoire.Timeout, cancellation);
            freshness.Require(endpoint, answer, measures, session);
            return new(endpoint, answer.Message);
        }

        JsonObject request = endpoint.Request(null, fillings);
        Response reply = await CallAsync(session, endpoint, _ => request, timeout, cancellation);
        freshness.Require(reply, measures);
        return reply;
    }

    private async Task<Response> CallAsync(
        BridgeSession session, Endpoint endpoint, Func<BridgeCall, JsonObject> request, TimeSpan? timeout,
        CancellationToken cancellation)
    {
        BridgeCall call = await session.PrepareAsync(endpoint, cancellation);
        JsonObject args = request(call);
        call.RequireFit(args);

        // A stop that is still on its way must not hit this command.
        await (stopping ?? Task.CompletedTask).WaitAsync(cancellation);
        Task<Response> response;
        lock (gate)
        {
            goals.Note(call);
            lastCall = call;
            stopping = null;
            LastStop = null;
            response = call.SendAsync(args, (timeout ?? settings.Repertoire.Timeout) + Margin, cancellation);
        }

        try
        {
            Response reply = await response;
            clock.Report(endpoint.Seconds?.Read(reply));
            return reply;
        }
        catch (WrongAnswerException wrong) when (wrong.Unanswered)
        {
            await StopAsync(CancellationToken.None);
            throw;
        }
        finally
        {
            goals.ForgetIfEnded(lastCall);
        }
    }

    private async ValueTask<T> AtAsync<T>(string call, Func<BridgeSession, Task<T>> work, CancellationToken cancellation)
    {
        try
        {
            return await clock.TimeAsync(async () =>
            {
                await (goals.EndAbandoned() ?? Task.CompletedTask).WaitAsync(cancellation);
                return await work(await connection.OpenAsync(cancellation));
            });
        }
        catch (WrongAnswerException wrong)
        {
            throw wrong.At(call);
        }
    }
}
