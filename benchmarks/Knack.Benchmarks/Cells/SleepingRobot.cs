using Knack.Control;
using Knack.Robots;

namespace Knack.Benchmarks;

/// <summary>A robot in a described world whose every action takes real time, and no processor.</summary>
internal sealed class SleepingRobot(World world, TimeSpan action) : ISimulatedRobot
{
    private readonly DescribedRobot robot = new(world);

    public void Reseed(long seed) => robot.Reseed(seed);

    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation) =>
        Slept().ResetAsync(skill, state, cancellation);

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation) => Slept().SenseAsync(name, cancellation);

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        Slept().BehaveAsync(behaviour, cancellation);

    public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) => robot.CheckAsync(name, cancellation);

    public ValueTask<CheckResult> CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        robot.CheckWithScoreAsync(name, cancellation);

    private DescribedRobot Slept()
    {
        Thread.Sleep(action);
        return robot;
    }
}
