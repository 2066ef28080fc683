namespace Knack.Control;

/// <summary>
/// The one place where a robot is called. Each request leaves a timed step, also when its outcome stays unknown.
/// </summary>
internal sealed class RobotDriver
{
    private readonly IRobot robot;
    private readonly TimeProvider clock;
    private readonly CancellationToken cancellation;

    public RobotDriver(IRobot robot, Repertoire repertoire, RequestTrail? trail, CancellationToken cancellation)
    {
        Simulator = robot as ISimulatedRobot ?? (robot as ISupervisedRobot)?.Simulator;
        this.robot = robot is ISimulatedRobot or ISupervisedRobot ? robot : new TimedRobot(robot, repertoire, trail);
        this.cancellation = cancellation;
        clock = robot.Clock;
    }

    public ISimulatedRobot? Simulator { get; }

    public bool IsStopped => cancellation.IsCancellationRequested;

    public void Reseed(long seed) => Simulator?.Reseed(seed);

    /// <summary>
    /// Honours a stop that comes between requests. The robot is told all the same, in case it is still settling.
    /// </summary>
    public async ValueTask StopIfAskedAsync()
    {
        if (cancellation.IsCancellationRequested)
        {
            await robot.StopAsync(CancellationToken.None);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    public ValueTask StopAsync() => robot.StopAsync(CancellationToken.None);

    public async ValueTask ResetAsync(ResetRequest request, List<Step> steps)
    {
        await StopIfAskedAsync();
        long start = clock.GetTimestamp();
        StepResult result = StepResult.Unknown;
        try
        {
            await request.SendAsync(robot, cancellation);
            result = StepResult.Done;
        }
        finally
        {
            steps.Add(new(StepKind.Reset, request.Skill)
            {
                Duration = clock.GetElapsedTime(start),
                Result = result,
                Prepared = request.State,
                Cause = request.Cause,
            });
        }
    }

    public async ValueTask<Sensation> SenseAsync(string name, StepPurpose purpose, List<Step> steps)
    {
        await StopIfAskedAsync();
        long start = clock.GetTimestamp();
        StepResult result = StepResult.Unknown;
        try
        {
            Sensation answer = await robot.SenseAsync(name, cancellation);
            result = StepResult.Done;
            return answer;
        }
        finally
        {
            steps.Add(new(StepKind.Sense, name) { Purpose = purpose, Duration = clock.GetElapsedTime(start), Result = result });
        }
    }

    public async ValueTask<bool> BehaveAsync(Behaviour behaviour, StepKind kind, StepPurpose purpose, List<Step> steps)
    {
        await StopIfAskedAsync();
        long start = clock.GetTimestamp();
        (StepResult result, string? reason) = (StepResult.Unknown, null);
        try
        {
            BehaviourResult answer = await robot.BehaveAsync(behaviour, cancellation);
            (result, reason) = answer.Ok ? (StepResult.Done, null) : (StepResult.Failed, answer.Reason ?? "cut short");
            return answer.Ok;
        }
        finally
        {
            steps.Add(new(kind, behaviour.Name)
            {
                Purpose = purpose,
                Duration = clock.GetElapsedTime(start),
                Result = result,
                Reason = reason,
                Values = behaviour.Values.Count > 0 ? behaviour.Values : null,
                Choices = behaviour.Choices.Count > 0 ? behaviour.Choices : null,
            });
        }
    }

    public async ValueTask<bool> CheckAsync(string name, IReadOnlyDictionary<string, ArgumentValue> arguments, List<Step> steps)
    {
        await StopIfAskedAsync();
        long start = clock.GetTimestamp();
        StepResult result = StepResult.Unknown;
        double? score = null;
        try
        {
            CheckResult answer = await robot.CheckWithArgumentsAsync(name, arguments, cancellation);
            result = answer.Success ? StepResult.Done : StepResult.Failed;
            score = answer.Score is { } given && double.IsFinite(given) ? given : null;
            return answer.Success;
        }
        finally
        {
            steps.Add(new(StepKind.Check, name) { Duration = clock.GetElapsedTime(start), Result = result, Score = score });
        }
    }
}
