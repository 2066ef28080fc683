using Knack.Bench.Worlds;
using Knack.Control;
using Knack.Robots;

namespace Knack.Benchmarks;

/// <summary>
/// The plays of <see cref="CellsBenchmark"/> on a clock that ticks once for each action, and without a database. The length of a
/// proof varies widely, and this affords the seeds to average that out.
/// </summary>
internal sealed class SteppedCellsBenchmark : IBenchmark
{
    private const int Seeds = 16;

    public string Name => "cells-stepped";

    public Task RunAsync(TextWriter output)
    {
        output.WriteLine($"Means of {Seeds} seeds in each of {string.Join(", ", CellsBenchmark.Worlds)}.\n");
        double? alone = null;
        foreach (int cells in (int[])[1, 4, 16])
        {
            List<(int Ticks, int Actions)> results = [.. CellsBenchmark.Worlds
                .SelectMany(_ => Enumerable.Range(1, Seeds), (world, seed) => (world, seed))
                .AsParallel().Select(trial => Play(cells, trial.world, trial.seed))];
            double ticks = results.Average(each => each.Ticks);
            alone ??= ticks;
            output.WriteLine(
                $"{cells} cells: {ticks:0} ticks ({ticks / alone:0.00}), {results.Average(each => each.Actions):0} actions");
        }

        return Task.CompletedTask;
    }

    private static (int Ticks, int Actions) Play(int cells, string world, int seed)
    {
        Scenario scenario = WorldKind.All.Single(kind => kind.Name == world).Make(seed);
        (SteppedClock clock, MemoryJournal journal) = (new(), new());
        int ticks = clock.Run(Enumerable.Range(1, cells).Select(cell =>
            new Agent(scenario.Repertoire, journal, new() { Seed = seed, Cell = $"cell-{cell}" })
                .PlayAsync(new SteppedRobot(new(scenario.World), clock))));
        return (ticks, journal.Rollouts.Sum(rollout => rollout.Actions));
    }

    private sealed class SteppedRobot(DescribedRobot robot, SteppedClock clock) : ISimulatedRobot
    {
        public void Reseed(long seed) => robot.Reseed(seed);

        public async ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation)
        {
            await clock.NextTick();
            await robot.ResetAsync(skill, state, cancellation);
        }

        public async ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation)
        {
            await clock.NextTick();
            return await robot.SenseAsync(name, cancellation);
        }

        public async ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation)
        {
            await clock.NextTick();
            return await robot.BehaveAsync(behaviour, cancellation);
        }

        public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) => robot.CheckAsync(name, cancellation);

        public ValueTask<CheckResult> CheckWithScoreAsync(string name, CancellationToken cancellation) =>
            robot.CheckWithScoreAsync(name, cancellation);
    }
}
