namespace Knack.Tabletop;

/// <summary>Two hands over a simulated table.</summary>
public sealed class TabletopRobot : ISimulatedRobot, IDisposable
{
    /// <inheritdoc/>
    public TimeProvider Clock { get; } = new SimulatedClock();

    /// <inheritdoc/>
    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation) => throw NoScene();

    /// <inheritdoc/>
    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation) => throw NoScene();

    /// <inheritdoc/>
    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation) => throw NoScene();

    /// <inheritdoc/>
    public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) => throw NoScene();

    /// <inheritdoc/>
    public void Dispose()
    {
    }

    void ISimulatedRobot.Reseed(long seed)
    {
    }

    private static RobotFaultException NoScene() => new("The tabletop has no scenes.");
}
