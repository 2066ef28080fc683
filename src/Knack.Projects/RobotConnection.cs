using System.Collections.Concurrent;
using Knack.Control;
using Knack.Robots;

namespace Knack.Projects;

/// <summary>
/// The robot that a project file names, with its time-outs. Disposing of it ends the robot's process or connection.
/// </summary>
public sealed class RobotConnection : ISupervisedRobot, IReportsStops, IAsyncDisposable
{
    private static readonly ConcurrentDictionary<RobotConnection, bool> OpenToRealRobots = [];

    private readonly IRobot robot;

    internal RobotConnection(
        IRobot bare, Repertoire repertoire, IOperator? person, OperatorDuties duties, RequestTrail? trail = null)
    {
        Bare = bare;
        robot = bare is ISimulatedRobot ? bare : new TimedRobot(bare, repertoire, trail);
        robot = person is null ? robot : new OperatedRobot(robot, person, duties);
        _ = bare is not ISimulatedRobot && OpenToRealRobots.TryAdd(this, true);
    }

    /// <summary>Whether this process can move a robot, so that it must not be suspended.</summary>
    internal static bool AnyRealRobot => !OpenToRealRobots.IsEmpty;

    TimeProvider IRobot.Clock => robot.Clock;

    ISimulatedRobot? ISupervisedRobot.Simulator => Bare as ISimulatedRobot;

    StopReport? IReportsStops.LastStop => (Bare as IReportsStops)?.LastStop;

    internal IRobot Bare { get; }

    /// <summary>Ends the robot's process or connection.</summary>
    public async ValueTask DisposeAsync()
    {
        (Bare as IDisposable)?.Dispose();
        await ((Bare as IAsyncDisposable)?.DisposeAsync() ?? ValueTask.CompletedTask);
        OpenToRealRobots.TryRemove(this, out _);
    }

    ValueTask IRobot.ResetAsync(string skill, string? state, CancellationToken cancellation) =>
        robot.ResetAsync(skill, state, cancellation);

    ValueTask IRobot.ResetWithArgumentsAsync(
        string skill, string? state, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        robot.ResetWithArgumentsAsync(skill, state, arguments, cancellation);

    ValueTask ISupervisedRobot.ResetAsync(ResetRequest request, CancellationToken cancellation) =>
        request.SendAsync(robot, cancellation);

    ValueTask<Sensation> IRobot.SenseAsync(string name, CancellationToken cancellation) => robot.SenseAsync(name, cancellation);

    ValueTask<BehaviourResult> IRobot.BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        robot.BehaveAsync(behaviour, cancellation);

    ValueTask<bool> IRobot.CheckAsync(string name, CancellationToken cancellation) => robot.CheckAsync(name, cancellation);

    ValueTask<CheckResult> IRobot.CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        robot.CheckWithScoreAsync(name, cancellation);

    ValueTask<CheckResult> IRobot.CheckWithArgumentsAsync(
        string name, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        robot.CheckWithArgumentsAsync(name, arguments, cancellation);

    ValueTask IRobot.StopAsync(CancellationToken cancellation) => robot.StopAsync(cancellation);
}
