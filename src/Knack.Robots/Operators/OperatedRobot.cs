using Knack.Control;
using Knack.Rollouts;
using Knack.Skills;

namespace Knack.Robots;

/// <summary>
/// A robot with a person beside it. It goes around the robot's time limits, and stops the robot's clock while the person
/// thinks. A refused move ends play as an interruption does.
/// </summary>
internal sealed class OperatedRobot(IRobot inner, IOperator person, OperatorDuties duties) : ISupervisedRobot
{
    private const string Yes = "yes";
    private static readonly string[] YesOrNo = [Yes, "no"];
    private static readonly string[] Done = ["done"];

    private readonly RobotTime clock = new(inner.Clock);
    private string? lastMove;
    private bool inDisorder;

    public TimeProvider Clock => clock;

    public ISimulatedRobot? Simulator => inner as ISimulatedRobot ?? (inner as ISupervisedRobot)?.Simulator;

    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation) =>
        ResetWithArgumentsAsync(skill, state, SkillArguments.None, cancellation);

    public ValueTask ResetWithArgumentsAsync(
        string skill, string? state, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        ResetAsync(new(skill, state, arguments), cancellation);

    public async ValueTask ResetAsync(ResetRequest request, CancellationToken cancellation)
    {
        (string skill, string? state, IReadOnlyDictionary<string, ArgumentValue> arguments, ResetCause? cause) = request;

        // The person may have been away for hours, and has then seen neither the failure nor the notice.
        string why = cause is null ? "" : $"A reset is needed {ResetPurpose.Of(cause).Text}. ";
        if (duties.Rebuild && inDisorder)
        {
            string failure = cause is null ? "The last try did not succeed." : "A try has failed since the last reset.";
            await SetUpAsync($"{why}{failure} Put back what has fallen or moved", cancellation);
        }

        // The robot goes first even so: it has to let go and make way before anyone reaches in.
        bool byHand = duties.Reset || (duties.Prepare && state is not null);
        string call = $"'{skill}'{ArgumentText.With(arguments)}";
        await ConfirmAsync($"reset for {call}", cancellation);
        await inner.ResetWithArgumentsAsync(skill, byHand ? null : state, arguments, cancellation);
        if (byHand)
        {
            string wanted = state is null ? "any start state, varying it from try to try" : $"the state '{state}'";
            await SetUpAsync($"{why}Set up {call} in {wanted}", cancellation);
        }

        (inDisorder, lastMove) = (false, null);
    }

    public async ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation)
    {
        await ConfirmAsync($"sense with '{name}'", cancellation);
        return await WatchAsync(() => inner.SenseAsync(name, cancellation), _ => true);
    }

    public async ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation)
    {
        await ConfirmAsync($"perform '{behaviour.Name}'", cancellation);
        lastMove = behaviour.Name;
        return await WatchAsync(() => inner.BehaveAsync(behaviour, cancellation), result => result.Ok);
    }

    public async ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) =>
        (await CheckWithScoreAsync(name, cancellation)).Success;

    public ValueTask<CheckResult> CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        CheckWithArgumentsAsync(name, SkillArguments.None, cancellation);

    public ValueTask<CheckResult> CheckWithArgumentsAsync(
        string name, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) => WatchAsync(
        () => name == OperatorDuties.Verdict
            ? JudgeAsync(arguments, cancellation)
            : inner.CheckWithArgumentsAsync(name, arguments, cancellation),
        result => result.Success);

    public ValueTask StopAsync(CancellationToken cancellation) => inner.StopAsync(cancellation);

    /// <summary>Notes a call that fails or throws, since either may leave the cell in disorder.</summary>
    private async ValueTask<T> WatchAsync<T>(Func<ValueTask<T>> call, Func<T, bool> wentWell)
    {
        bool before = inDisorder;
        inDisorder = true;
        T result = await call();
        inDisorder = before || !wentWell(result);
        return result;
    }

    private async ValueTask<CheckResult> JudgeAsync(
        IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation)
    {
        string after = lastMove is null ? "" : $", after '{lastMove}'";
        string text = $"Has the skill reached its goal{ArgumentText.With(arguments)}{after}?";
        return new(await AskAsync(new(QuestionKind.Verdict, text, YesOrNo), cancellation) == Yes);
    }

    private async ValueTask SetUpAsync(string task, CancellationToken cancellation) =>
        await AskAsync(new(QuestionKind.Reset, $"{task}. Then stand clear: the robot moves next.", Done), cancellation);

    private async ValueTask ConfirmAsync(string move, CancellationToken cancellation)
    {
        Question question = new(QuestionKind.Confirmation, $"May the robot {move}?", YesOrNo);
        if (duties.Confirm && await AskAsync(question, cancellation) != Yes)
        {
            throw new OperationCanceledException($"The operator did not allow the robot to {move}.");
        }
    }

    private async ValueTask<string> AskAsync(Question question, CancellationToken cancellation)
    {
        long asked = inner.Clock.GetTimestamp();
        try
        {
            string answer = await person.AskAsync(question, cancellation);
            cancellation.ThrowIfCancellationRequested();
            return answer;
        }
        finally
        {
            clock.Discount(inner.Clock.GetTimestamp() - asked);
        }
    }

    private sealed class RobotTime(TimeProvider whole) : TimeProvider
    {
        private long discounted;

        public override long TimestampFrequency => whole.TimestampFrequency;

        public override long GetTimestamp() => whole.GetTimestamp() - discounted;

        public void Discount(long span) => discounted += span;
    }
}
