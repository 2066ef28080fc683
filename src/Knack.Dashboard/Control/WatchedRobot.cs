using Knack.Control;
using Knack.Skills;

namespace Knack.Dashboard;

/// <summary>Notes each request on its way to the robot, so that the page can say what it is doing now.</summary>
internal sealed class WatchedRobot(ISupervisedRobot inner, Action<Func<PlayView, PlayView>> change) : ISupervisedRobot
{
    public TimeProvider Clock => inner.Clock;

    public ISimulatedRobot? Simulator => inner.Simulator;

    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation) =>
        ResetWithArgumentsAsync(skill, state, SkillArguments.None, cancellation);

    public ValueTask ResetWithArgumentsAsync(
        string skill, string? state, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        ResetAsync(new(skill, state, arguments), cancellation);

    public ValueTask ResetAsync(ResetRequest request, CancellationToken cancellation)
    {
        (string skill, string? state, _, _) = request;
        (string, string) activity = (state is null ? "resetting" : "resetting to", state ?? "");
        change(view => view with { Skill = skill, Activity = activity, IsResetting = true });
        return inner.ResetAsync(request, cancellation);
    }

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation) =>
        Noting("sensing with", name).SenseAsync(name, cancellation);

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        Noting("performing", behaviour.Name).BehaveAsync(behaviour, cancellation);

    public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) =>
        Noting("checking", name).CheckAsync(name, cancellation);

    public ValueTask<CheckResult> CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        CheckWithArgumentsAsync(name, SkillArguments.None, cancellation);

    public ValueTask<CheckResult> CheckWithArgumentsAsync(
        string name, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        Noting("checking", name).CheckWithArgumentsAsync(name, arguments, cancellation);

    public ValueTask StopAsync(CancellationToken cancellation) => inner.StopAsync(cancellation);

    private ISupervisedRobot Noting(string verb, string name)
    {
        change(view => view with { Activity = (verb, name), IsResetting = false });
        return inner;
    }
}
