using Knack.Control;
using Knack.Skills;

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
    private readonly RequestClock clock = new(TimeProvider.System);

    /// <summary>
    /// Is called after each check, with its name, and says how near to success the try came: the higher, the nearer. It may
    /// return null.
    /// </summary>
    public Func<string, double?>? Score { get; init; }

    /// <summary>Is called before each reset and each check of a skill that has arguments, with their values.</summary>
    public Action<IReadOnlyDictionary<string, ArgumentValue>>? TakeArguments { get; init; }

    /// <summary>
    /// Is called after each reset, sensing action, behaviour and check, and says how many seconds of robot time that took. If it
    /// returns null, or no number from 0 to a day, the measured time counts.
    /// </summary>
    public Func<double?>? Seconds { get; init; }

    TimeProvider IRobot.Clock => Seconds is null ? TimeProvider.System : clock;

    ValueTask IRobot.ResetAsync(string skill, string? state, CancellationToken cancellation) =>
        ((IRobot)this).ResetWithArgumentsAsync(skill, state, SkillArguments.None, cancellation);

    async ValueTask IRobot.ResetWithArgumentsAsync(
        string skill, string? state, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        await TimeAsync(() =>
        {
            Tell(arguments);
            reset(skill, state);
            return true;
        });

    ValueTask<Sensation> IRobot.SenseAsync(string name, CancellationToken cancellation) => TimeAsync(() => sense(name));

    ValueTask<BehaviourResult> IRobot.BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        TimeAsync(() => new BehaviourResult(behave(behaviour)));

    ValueTask<bool> IRobot.CheckAsync(string name, CancellationToken cancellation) => TimeAsync(() => check(name));

    ValueTask<CheckResult> IRobot.CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        ((IRobot)this).CheckWithArgumentsAsync(name, SkillArguments.None, cancellation);

    ValueTask<CheckResult> IRobot.CheckWithArgumentsAsync(
        string name, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        TimeAsync(() =>
        {
            Tell(arguments);
            return new CheckResult(check(name), Score?.Invoke(name));
        });

    ValueTask IRobot.StopAsync(CancellationToken cancellation)
    {
        stop?.Invoke();
        return ValueTask.CompletedTask;
    }

    private void Tell(IReadOnlyDictionary<string, ArgumentValue> arguments)
    {
        if (arguments.Count > 0)
        {
            TakeArguments?.Invoke(arguments);
        }
    }

    private ValueTask<T> TimeAsync<T>(Func<T> request) => clock.TimeAsync(() =>
    {
        T answer = request();
        clock.Report(Seconds?.Invoke());
        return ValueTask.FromResult(answer);
    });
}
