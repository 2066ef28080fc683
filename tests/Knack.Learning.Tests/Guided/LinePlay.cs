using Knack.Bench;
using Knack.Bench.Cells;
using Knack.Bench.Worlds;

namespace Knack.Learning.Tests.Guided;

/// <summary>One robot's play in a coded cell.</summary>
internal sealed record LinePlay(Challenge World, Agent Agent)
{
    public static CancellationToken Stop => TestContext.Current.CancellationToken;

    public SkillReport Report => Agent.Report("skill");

    public IReadOnlyList<Rollout> Rollouts => Agent.Journal.Rollouts;

    public static Challenge Draw(string world, long seed = 1) => WorldKind.All.Single(kind => kind.Name == world).Draw(seed);

    public static Task<LinePlay> Of(CodedCell cell) => Of(new CodedScenario(cell));

    public static async Task<LinePlay> Of(Challenge world, PlayOptions options = null, Journal journal = null)
    {
        Agent agent = new(world.Repertoire, journal, new() { Seed = 1 });
        await agent.PlayAsync(world.RobotForPlay(), options ?? new() { MaxActions = 2500 }, Stop);
        return new(world, agent);
    }

    public ValueTask<Performance> Truth() => new Examiner(World, Agent, Stop).RunAsync(Report.RulePolicy, 500);

    public async Task<double> SuccessWith(string argument, ArgumentValue value, int runs = 100)
    {
        var robot = World.RobotForRuns(withFaults: true);
        double successes = 0;
        for (var run = 0; run < runs; run++)
        {
            RunOptions options = new() { Reset = true, Seed = run, Arguments = Given(argument, value) };
            successes += (await Agent.RunAsync(robot, "skill", options, Stop)).Outcome == Outcome.Success ? 1 : 0;
        }

        return successes / runs;
    }

    public static Dictionary<string, ArgumentValue> Given(string argument, ArgumentValue value) => new() { [argument] = value };
}
