using Knack.Control;

namespace Knack.Dashboard;

/// <summary>Notes each request on its way to the robot, so that the page can say what it is doing now.</summary>
internal sealed class WatchedRobot(ISupervisedRobot inner, Action<Func<PlayView, PlayView>> change) : ISupervisedRobot
{
    public TimeProvider Clock => inner.Clock;

    public ISimulatedRobot? Simulator => inner.Simulator;

    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation) =>
        ResetAsync(skill, state, cause: null, cancellation);

    public ValueTask ResetAsync(string skill, string? state, ResetCause? cause, CancellationToken cancellation)
    {
        (string, string) activity = (state is null ? "resetting" : "resetting to", state ?? "");
        change(view => view with { Skill = skill, Activity = activity, IsResetting = true });
        return inner.ResetAsync(skill, state, cause, cancellation);
    }

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation) =>
        Noting("sensing with", name).SenseAsync(name, cancellation);

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        Noting("performing", behaviour.Name).BehaveAsync(behaviour, cancellation);

    public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) =>
        Noting("checking", name).CheckAsync(name, cancellation);

    public ValueTask<CheckResult> CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        Noting("checking", name).CheckWithScoreAsync(name, cancellation);

    public ValueTask StopAsync(CancellationToken cancellation) => inner.StopAsync(cancellation);

    private ISupervisedRobot Noting(string verb, string name)
    {
        change(view => view with { Activity = (verb, name), IsResetting = false });
        return inner;
    }
}
