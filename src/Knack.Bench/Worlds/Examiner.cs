using Knack.Common;
using Knack.Control;
using Knack.Hierarchy;
using Knack.Play;
using Knack.Policies;
using Knack.Robots;

namespace Knack.Bench.Worlds;

/// <summary>
/// Finds how good a policy truly is: exactly where it senses once in a world of states, and otherwise by running it as
/// <c>run</c> does, on seeds that play never meets.
/// </summary>
/// <param name="scenario">The world.</param>
/// <param name="agent">The agent that played, whose experience decides which readings a run finds unfamiliar.</param>
/// <param name="cancellation">Stops it.</param>
internal sealed class Examiner(Scenario scenario, Agent agent, CancellationToken cancellation)
{
    /// <summary>The share of starts that a policy must succeed from, without faults, to count as a solution.</summary>
    public const double Level = 0.9;

    private const int RunsWithFaults = 1000, RunsWithoutFaults = 200;

    private readonly Dictionary<string, bool> solves = [];

    private World Faultless => field ??= scenario.World with
    {
        Behaviours = [.. scenario.World.Behaviours.Select(behaviour => behaviour with { Reliability = 1 })],
        Sensing = [.. scenario.World.Sensing.Select(sensing => sensing with { Misread = 0 })],
    };

    /// <summary>The success rate, with faults and misreadings.</summary>
    public async ValueTask<double> SuccessAsync(RulePolicy policy) => Table(policy) is { } table
        ? scenario.RealSuccess(table)
        : (await RunAsync(policy, scenario.InUse, RunsWithFaults)).Success;

    public async ValueTask<bool> SolvesAsync(RulePolicy policy)
    {
        if (!solves.TryGetValue(policy.Id, out bool known))
        {
            double share = Table(policy) is { } table
                ? scenario.Solved(table)
                : (await RunAsync(policy, Faultless, RunsWithoutFaults)).Success;
            solves[policy.Id] = known = share >= Level - 1e-9;
        }

        return known;
    }

    /// <summary>The share of runs that succeed, and the mean robot actions of one, its reset included.</summary>
    public async ValueTask<(double Success, double Actions)> RunAsync(RulePolicy policy, World world, int runs)
    {
        ExecutableSkill skill = agent.Learnt(scenario.Skill.Name).Executable;
        RobotDriver driver = new(new DescribedRobot(world), scenario.Repertoire, trail: null, cancellation);
        (double successes, double actions) = (0, 0);
        for (int run = 1; run <= runs; run++)
        {
            // Play draws on the positive streams of its seed.
            driver.Reseed(SeededRandom.Derive(agent.Options.Seed, -run));
            RolloutInProgress rollout = new();
            await driver.ResetAsync(scenario.Skill.Name, null, rollout.Taken);
            successes += await new Execution(driver, cautious: true).FollowAsync(skill, policy, rollout) ? 1 : 0;
            actions += Step.CountActions(rollout.Steps);
        }

        return (successes / runs, actions / runs);
    }

    private Policy? Table(RulePolicy policy) =>
        scenario.World.IsTabular && policy.SensesOnce && scenario.Repertoire.Sensing.All(action => action.Reports is not null)
        ? policy.ToTable(name => scenario.Repertoire.Sensing.First(action => action.Name == name).Reports!)
        : null;
}
