using Knack.Skills;

namespace Knack.Control;

/// <summary>
/// Puts a time-out on every request. On a time-out or an interruption it cancels the request, tells the robot to stop and waits
/// briefly. Whatever else the robot throws comes out as a <see cref="RobotFaultException"/>.
/// </summary>
internal sealed class TimedRobot(IRobot robot, Repertoire repertoire, RequestTrail? trail = null) : ISupervisedRobot
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    public TimeProvider Clock => robot.Clock;

    public ISimulatedRobot? Simulator => robot as ISimulatedRobot;

    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation) =>
        ResetWithArgumentsAsync(skill, state, SkillArguments.None, cancellation);

    public async ValueTask ResetWithArgumentsAsync(
        string skill, string? state, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        await CallAsync($"the reset for '{skill}'", null, async token =>
        {
            await robot.ResetWithArgumentsAsync(skill, state, arguments, token);
            return true;
        }, cancellation);

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation) => CallAsync(
        $"'{name}'", repertoire.Sensing.FirstOrDefault(action => action.Name == name)?.Timeout,
        token => robot.SenseAsync(name, token), cancellation);

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        CallAsync($"'{behaviour.Name}'", behaviour.Timeout, token => robot.BehaveAsync(behaviour, token), cancellation);

    public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) =>
        CallAsync($"the check '{name}'", null, token => robot.CheckAsync(name, token), cancellation);

    public ValueTask<CheckResult> CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        CheckWithArgumentsAsync(name, SkillArguments.None, cancellation);

    public ValueTask<CheckResult> CheckWithArgumentsAsync(
        string name, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        CallAsync($"the check '{name}'", null, token => robot.CheckWithArgumentsAsync(name, arguments, token), cancellation);

    /// <summary>
    /// Never throws and never hangs: the reason for stopping matters more than a robot that cannot even be told.
    /// </summary>
    public async ValueTask StopAsync(CancellationToken cancellation)
    {
        using CancellationTokenSource patience = new(Grace);
        CancellationToken token = patience.Token;
        await SettleAsync(Task.Run(() => robot.StopAsync(token).AsTask(), CancellationToken.None));
    }

    private static async Task SettleAsync(Task task) =>
        await task.WaitAsync(Grace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async ValueTask<T> CallAsync<T>(
        string what, TimeSpan? timeout, Func<CancellationToken, ValueTask<T>> call, CancellationToken cancellation)
    {
        trail?.NoteRequest();
        TimeSpan limit = timeout ?? repertoire.Timeout;
        using CancellationTokenSource deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(limit);
        CancellationToken token = deadline.Token;

        // On the thread pool, so that a controller which blocks can be timed out too.
        Task<T> pending = Task.Run(() => call(token).AsTask(), token);
        try
        {
            T answer = await pending.WaitAsync(token);
            trail?.NoteAnswer();
            return answer;
        }
        catch (Exception error) when (token.IsCancellationRequested)
        {
            await StopAsync(CancellationToken.None);
            await SettleAsync(pending);
            cancellation.ThrowIfCancellationRequested();
            throw new RobotFaultException(
                FormattableString.Invariant(
                    $"The robot timed out: {what} got no answer within {limit.TotalSeconds:0.###} s, and it was told to stop. ")
                + "Check the cell; if the request just needs longer, raise its 'timeout'.", error);
        }
        catch (Exception error) when (error is not RobotFaultException)
        {
            throw new RobotFaultException($"The robot failed in {what}: {error.Message}", error);
        }
    }
}
