namespace Knack;

/// <summary>
/// A robot as Knack sees it. Knack makes one call at a time, apart from <see cref="StopAsync"/>, and never repeats a call
/// whose outcome is unknown. Any exception aborts the rollout; throw <see cref="RobotFaultException"/> to word the reason.
/// </summary>
public interface IRobot
{
    /// <summary>The clock by which durations are measured. A simulator gives its own.</summary>
    TimeProvider Clock => TimeProvider.System;

    /// <summary>Sets up a fresh situation for a skill: in the named state, or in any start state if that is null.</summary>
    ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation);

    /// <summary>
    /// The same with the values of the skill's arguments, if it has any. Knack calls only this, which by default ignores them.
    /// </summary>
    ValueTask ResetWithArgumentsAsync(
        string skill, string? state, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        ResetAsync(skill, state, cancellation);

    /// <summary>Performs a sensing action.</summary>
    ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation);

    /// <summary>Performs a preparatory or basic behaviour. It is never <c>void</c> and never a skill.</summary>
    ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation);

    /// <summary>Evaluates a skill's success predicate.</summary>
    ValueTask<bool> CheckAsync(string name, CancellationToken cancellation);

    /// <summary>
    /// Evaluates the predicate, and may say how near to success the try came. By default it gives the verdict of
    /// <see cref="CheckAsync"/> and no score.
    /// </summary>
    async ValueTask<CheckResult> CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        new(await CheckAsync(name, cancellation));

    /// <summary>
    /// The same with the values of the skill's arguments, if it has any. Knack calls only this, which by default ignores them.
    /// </summary>
    ValueTask<CheckResult> CheckWithArgumentsAsync(
        string name, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        CheckWithScoreAsync(name, cancellation);

    /// <summary>
    /// Halts whatever is under way. It comes after a time-out or an interruption, while that call may still be open.
    /// </summary>
    ValueTask StopAsync(CancellationToken cancellation) => ValueTask.CompletedTask;
}
