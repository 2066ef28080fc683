namespace Knack;

/// <summary>
/// A robot made of four plain functions. Implement <see cref="IRobot"/> instead if your controllers are asynchronous.
/// </summary>
/// <param name="reset">Takes the skill and the wanted state, or null for any.</param>
/// <param name="sense">Performs the named sensing action.</param>
/// <param name="behave">Performs a behaviour, and returns false if it was cut short.</param>
/// <param name="check">Evaluates the named success predicate.</param>
/// <param name="stop">Halts whatever is under way. It is called from another thread.</param>
public sealed class DelegateRobot(
    Action<string, string?> reset,
    Func<string, Sensation> sense,
    Func<Behaviour, bool> behave,
    Func<string, bool> check,
    Action? stop = null)
    : IRobot
{
    /// <summary>
    /// Is called after each check, with its name, and says how near to success the try came: the higher, the nearer. It may
    /// return null.
    /// </summary>
    public Func<string, double?>? Score { get; init; }

    ValueTask IRobot.ResetAsync(string skill, string? state, CancellationToken cancellation)
    {
        reset(skill, state);
        return ValueTask.CompletedTask;
    }

    ValueTask<Sensation> IRobot.SenseAsync(string name, CancellationToken cancellation) => new(sense(name));

    ValueTask<BehaviourResult> IRobot.BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        new(new BehaviourResult(behave(behaviour)));

    ValueTask<bool> IRobot.CheckAsync(string name, CancellationToken cancellation) => new(check(name));

    ValueTask<CheckResult> IRobot.CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        new(new CheckResult(check(name), Score?.Invoke(name)));

    ValueTask IRobot.StopAsync(CancellationToken cancellation)
    {
        stop?.Invoke();
        return ValueTask.CompletedTask;
    }
}
