using System.Diagnostics;
using Knack.Bench.Worlds;
using Knack.Learning;
using Knack.Learning.Guided;
using Knack.Policies;
using Knack.Robots;

namespace Knack.Benchmarks;

/// <summary>
/// Times the guided learner's decisions and its replanning in large projects, against those with 20 behaviours and 4 states.
/// </summary>
internal sealed class DecisionBenchmark : IBenchmark
{
    private const int Actions = 6000;

    public string Name => "decision";

    public async Task RunAsync(TextWriter output)
    {
        await TimeAsync(Named(states: 4, behaviours: 20));
        double small = (await TimeAsync(Named(states: 4, behaviours: 20))).Decisions.Average();
        (string Name, Scenario Scenario)[] projects =
        [
            ("100 behaviours and 12 states", Named(states: 12, behaviours: 100)),
            ("1,000 behaviours and 50 states", Named(states: 50, behaviours: 1000)),
            ("50 behaviours and 12 measures", NumberWorlds.Wide.Make(seed: 1)),
        ];
        foreach ((string name, Scenario scenario) in projects)
        {
            (double[] times, double replanning) = await TimeAsync(scenario);
            output.WriteLine(
                $"{name}, {times.Length:N0} decisions: mean {times.Average():0.00} ms, median {times[times.Length / 2]:0.00} ms, "
                + $"99th percentile {times[times.Length * 99 / 100]:0.0} ms, longest {times[^1]:0} ms; "
                + $"longest replanning {replanning:0} ms; "
                + $"the mean is {times.Average() / small:0} times that with 20 behaviours and 4 states");
        }

        output.WriteLine($"The process has used at most {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB.");
    }

    /// <summary>One behaviour in ten acts, in a fifth of the states.</summary>
    private static Scenario Named(int states, int behaviours) =>
        new WorldKind("", "", world =>
        {
            world.States(states).Sensing();
            for (int i = 0; i < Math.Max(8, behaviours / 10); i++)
            {
                int[] effect = RandomWorlds.Effect(world.Random, states, Math.Max(2, states / 5));
                world.Behaviour(state => effect[state]);
            }

            world.IdleUpTo(behaviours);
        }).Make(seed: 1);

    /// <summary>In milliseconds: the decisions, sorted, and the longest wait between two rollouts.</summary>
    private static async Task<(double[] Decisions, double Replanning)> TimeAsync(Scenario scenario)
    {
        List<double> times = [];
        List<double> waits = [];
        Agent agent = new(
            scenario.Repertoire,
            options: new() { Learner = new("guided", task => new Timed(new GuidedLearner(task), times, waits)) });
        await agent.PlayAsync(new DescribedRobot(scenario.World), new() { Actions = Actions });
        return ([.. times.Order()], waits.Max());
    }

    /// <summary>Times each move, and what follows a rollout: the search for a policy, and the verdict on it.</summary>
    private sealed class Timed(IRuleLearner learner, List<double> times, List<double> waits) : IRuleLearner
    {
        public RulePolicy Rules => learner.Rules;

        public string? WantedStart => learner.WantedStart;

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

        public void Learn(Rollout rollout)
        {
            long start = Stopwatch.GetTimestamp();
            learner.Learn(rollout);
            _ = learner.Status;
            _ = learner.WantedStart;
            waits.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        public Assessment Assess() => learner.Assess();
    }
}
