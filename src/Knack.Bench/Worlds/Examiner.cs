using Knack.Common;
using Knack.Control;
using Knack.Hierarchy;
using Knack.Play;
using Knack.Policies;
using Knack.Robots;
using Knack.Skills;

namespace Knack.Bench.Worlds;

/// <summary>
/// Finds how good a policy truly is: exactly where it senses once in a world of states, and otherwise by running it as
/// <c>run</c> does, on seeds that play never meets.
/// </summary>
/// <param name="scenario">The world.</param>
/// <param name="agent">The agent that played, whose experience decides which readings a run finds unfamiliar.</param>
/// <param name="cancellation">Stops it.</param>
internal sealed class Examiner(Challenge scenario, Agent agent, CancellationToken cancellation)
{
    /// <summary>The share of starts that a policy must succeed from, without faults, to count as a solution.</summary>
    public const double Level = 0.9;

    private const int RunsWithFaults = 1000, RunsWithoutFaults = 200, RunsForActions = 200;

    private readonly Dictionary<string, bool> solves = [];

    private IRobot WithFaults => field ??= scenario.RobotForRuns(withFaults: true);

    private IRobot Faultless => field ??= scenario.RobotForRuns(withFaults: false);

    /// <summary>The success rate, with faults and misreadings.</summary>
    public async ValueTask<double> SuccessAsync(RulePolicy policy) =>
        scenario.ExactSuccess(policy, withFaults: true) ?? (await RunAsync(policy, WithFaults, RunsWithFaults)).Success;

    /// <summary>The same success rate, and the actions of a run.</summary>
    public async ValueTask<Performance> PerformanceAsync(RulePolicy policy) =>
        scenario.ExactSuccess(policy, withFaults: true) is { } exact
            ? await RunAsync(policy, WithFaults, RunsForActions) with { Success = exact }
            : await RunAsync(policy, WithFaults, RunsWithFaults);

    public async ValueTask<bool> SolvesAsync(RulePolicy policy)
    {
        if (!solves.TryGetValue(policy.Id, out bool known))
        {
            double share = scenario.ExactSuccess(policy, withFaults: false)
                ?? (await RunAsync(policy, Faultless, RunsWithoutFaults)).Success;
            solves[policy.Id] = known = share >= Level - 1e-9;
        }

        return known;
    }

    /// <summary>Runs a policy so many times, with faults.</summary>
    public ValueTask<Performance> RunAsync(RulePolicy policy, int runs) => RunAsync(policy, WithFaults, runs);

    /// <summary>Runs a policy so many times in a given described world.</summary>
    public ValueTask<Performance> RunAsync(RulePolicy policy, World world, int runs) =>
        RunAsync(policy, new DescribedRobot(world), runs);

    private async ValueTask<Performance> RunAsync(RulePolicy policy, IRobot robot, int runs)
    {
        ExecutableSkill skill = agent.Learnt(scenario.Skill.Name).Executable;
        RobotDriver driver = new(robot, scenario.Repertoire, trail: null, cancellation);
        (double successes, double actions, double seconds) = (0, 0, 0);
        for (int run = 1; run <= runs; run++)
        {
            // Play draws on the positive streams of its seed.
            long seed = SeededRandom.Derive(agent.Options.Seed, -run);
            driver.Reseed(seed);
            SeededRandom caller = new(SeededRandom.Derive(seed, 0));
            RolloutInProgress rollout = new() { Arguments = SkillArguments.Draw(scenario.Skill, isTaught: false, caller) };
            await driver.ResetAsync(new(scenario.Skill.Name, State: null, rollout.Arguments), rollout.Taken);
            successes += await new Execution(driver, cautious: true).FollowAsync(skill, policy, rollout) ? 1 : 0;
            actions += Step.CountActions(rollout.Steps);
            seconds += rollout.Steps.Skip(1).Sum(step => step.Duration.TotalSeconds);
        }

        return new(successes / runs, actions / runs) { Seconds = seconds / runs };
    }
}
