using Knack.Common;
using Knack.Control;

namespace Knack.Tabletop;

/// <summary>
/// Two hands over a simulated table, with a scene for each of the paper's seven skills and for <c>book-shelving</c>.
/// Objects move by contact only, and are found with a depth camera. Calls run on the caller's thread, far faster than the
/// simulated time that they take.
/// Until the first reset, a book lies on the table.
/// </summary>
public sealed class TabletopRobot : ISimulatedRobot, IDisposable
{
    private static readonly TimeSpan Step = TimeSpan.FromTicks(TimeSpan.TicksPerSecond / Simulation.StepsPerSecond);

    private readonly SimulatedClock clock = new();
    private readonly SeededRandom random = new(0);
    private Scene? scene;
    private ReplayRecorder? replay;
    private bool disposed;

    /// <summary>Simulated time.</summary>
    public TimeProvider Clock => clock;

    /// <summary>The fingers' coefficient of friction.</summary>
    internal float FingerFriction { get; init; } = Hand.RubberFriction;

    internal Scene Scene => scene ?? Set("book-grasping", null);

    /// <inheritdoc/>
    /// <exception cref="RobotFaultException">The tabletop has no scene for the skill, or the scene no such state.</exception>
    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Set(skill, state);
        return ValueTask.CompletedTask;
    }

    /// <summary>
    /// Performs <c>slide</c>, <c>poke</c>, <c>press</c> or <c>weigh</c>. One that cannot start records the hands at rest.
    /// <c>camera</c> answers with the measures <c>yaw</c>, <c>x</c> and <c>y</c> instead.
    /// </summary>
    /// <exception cref="RobotFaultException">The name is none of those.</exception>
    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation)
    {
        var recorder = new HapticRecorder(Scene.Hands, random);
        var sensing = new Sensing(Scene.Hands, Scene.Camera, recorder);
        Act(name, () => sensing.Perform(name), cancellation);
        if (name == Sensing.Camera)
        {
            return new(new Sensation(sensing.Measure()));
        }

        if (recorder.IsEmpty)
        {
            Act("hold still", sensing.Weigh, cancellation);
        }

        return new(new Sensation(recorder.ToRecording()));
    }

    /// <summary>
    /// Performs <c>rotate-90</c>, <c>rotate-180</c>, <c>rotate-270</c>, a rotation by the argument <c>degrees</c>, <c>flip</c>,
    /// <c>simple-grasp</c>, <c>push-back</c>, <c>push</c> by the arguments <c>right</c> and <c>away</c>, <c>fetch-book</c>,
    /// <c>put-down</c>, or a taught motion. It is cut short if a hand feels more than 30 N.
    /// </summary>
    /// <exception cref="RobotFaultException">It is none of those.</exception>
    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        new(Act(behaviour.Name, () => new Behaviours(Scene.Hands, Scene.Camera).Perform(behaviour), cancellation));

    /// <inheritdoc/>
    /// <exception cref="RobotFaultException">The tabletop has no such check.</exception>
    public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation)
    {
        bool success = Scene.Referee.Check(name);
        replay?.Mark($"{name}: {(success ? "yes" : "no")}");
        return new(success);
    }

    /// <summary>Frees the physics engine's memory.</summary>
    public void Dispose()
    {
        scene?.Dispose();
        (scene, disposed) = (null, true);
    }

    void ISimulatedRobot.Reseed(long seed)
    {
        random.Reseed(seed);

        // A rollout begins here. Without a reset it keeps the scene, but its replay must not repeat the earlier ones.
        replay?.Restart();
    }

    byte[]? ISimulatedRobot.TakeReplay() => replay is null ? null : ReplayFormat.Write(replay.ToReplay());

    private Scene Set(string skill, string? state)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        var fresh = new Scene(skill, state, random, FingerFriction);
        scene?.Dispose();
        replay = new ReplayRecorder(fresh);
        fresh.Hands.Stepped += () => clock.Advance(Step);
        return scene = fresh;
    }

    private BehaviourResult Act(string name, Action action, CancellationToken cancellation)
    {
        HandPair hands = Scene.Hands;
        hands.Cancellation = cancellation;
        replay?.Mark(name);
        BehaviourResult result = BehaviourResult.Done;
        try
        {
            // An interrupted action leaves the hands where they were.
            hands.Withdraw();
            action();
        }
        catch (ActionStoppedException stop)
        {
            replay?.Mark($"{name}: {stop.Message}");
            result = new BehaviourResult(false, stop.Message);
        }

        hands.Withdraw();
        Scene.Referee.Watch();
        return result;
    }
}
