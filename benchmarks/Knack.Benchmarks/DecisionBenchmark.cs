using System.Diagnostics;
using Knack.Bench.Worlds;
using Knack.Robots;

namespace Knack.Benchmarks;

/// <summary>Times the guided learner's decisions in a world of 1,000 behaviours and 50 states, against one of 20 and 4.</summary>
internal sealed class DecisionBenchmark : IBenchmark
{
    private const int Actions = 6000;

    public string Name => "decision";

    public async Task RunAsync(TextWriter output)
    {
        await TimeAsync(states: 4, behaviours: 20);
        (double[] small, double[] large) =
            (await TimeAsync(states: 4, behaviours: 20), await TimeAsync(states: 50, behaviours: 1000));
        output.WriteLine(
            $"1,000 behaviours and 50 states, {large.Length:N0} decisions: "
            + $"mean {large.Average():0.00} ms, median {large[large.Length / 2]:0.00} ms, "
            + $"99th percentile {large[large.Length * 99 / 100]:0.0} ms, longest {large[^1]:0} ms, "
            + $"{100.0 * large.Count(time => time < 10) / large.Length:0.0}% under 10 ms; "
            + $"the mean is {large.Average() / small.Average():0} times that with 20 behaviours and 4 states");
    }

    /// <summary>Milliseconds, sorted. One behaviour in ten acts, in a fifth of the states.</summary>
    private static async Task<double[]> TimeAsync(int states, int behaviours)
    {
        Scenario scenario = new WorldKind("", "", world =>
        {
            world.States(states).Sensing();
            for (int i = 0; i < Math.Max(8, behaviours / 10); i++)
            {
                int[] effect = RandomWorlds.Effect(world.Random, states, Math.Max(2, states / 5));
                world.Behaviour(state => effect[state]);
            }

            world.IdleUpTo(behaviours);
        }).Make(seed: 1);
        List<double> times = [];
        Agent agent = new(
            scenario.Repertoire, options: new() { Learner = new("guided", task => new Timed(new GuidedLearner(task), times)) });
        await agent.PlayAsync(new DescribedRobot(scenario.World), new() { Actions = Actions });
        return [.. times.Order()];
    }

    /// <summary>Times each move. Learning is lazy, so its cost falls on the first moves of the next rollout.</summary>
    private sealed class Timed(ILearner learner, List<double> times) : ILearner
    {
        public SkillStatus Status => learner.Status;

        public Policy Policy => learner.Policy;

        public IEnumerable<Move> Play(RolloutInProgress rollout, Random random)
        {
            long start = Stopwatch.GetTimestamp();
            foreach (Move move in learner.Play(rollout, random))
            {
                times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
                yield return move;
                start = Stopwatch.GetTimestamp();
            }

            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        public void Learn(Rollout rollout) => learner.Learn(rollout);

        public Assessment Assess() => learner.Assess();
    }
}
