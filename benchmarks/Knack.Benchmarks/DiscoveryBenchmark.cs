using Knack.Bench.Worlds;
using Knack.Projects;
using Knack.Robots;
using Knack.Tabletop;

namespace Knack.Benchmarks;

/// <summary>Plays the two cells whose states nobody names, on 20 robots each.</summary>
internal sealed class DiscoveryBenchmark : IBenchmark
{
    private const int Robots = 20, Runs = 200;

    public string Name => "discovery";

    public async Task RunAsync(TextWriter output)
    {
        IEnumerable<WorldKind> real =
            PublicSets.Names.Where(set => set == "kuka-book-slide").Select(PublicSets.Folder).Select(UnnamedWorlds.Unnamed);
        foreach (WorldKind kind in real.Append(UnnamedWorlds.FeltAngle))
        {
            for (int seed = 1; seed <= Robots; seed++)
            {
                Scenario scenario = kind.Make(seed);
                Agent agent = new(scenario.Repertoire, options: new() { Seed = seed });
                SkillReport report = await PlayAsync(agent, new DescribedRobot(scenario.World), scenario.Skill.Name);
                (double success, _) =
                    await new Examiner(scenario, agent, default).RunAsync(report.RulePolicy, scenario.InUse, Runs);
                output.WriteLine($"{kind.Name}, seed {seed}: {Describe(report)}; {success:0%} of {Runs} runs");
            }
        }
    }

    /// <summary>Plays until the skill ends by itself, or is cut off as in the other comparisons.</summary>
    public static async Task<SkillReport> PlayAsync(Agent agent, IRobot robot, string skill)
    {
        for (int actions = 0; actions < Comparison.Limit && agent.Learnt(skill).Status == SkillStatus.Learning;)
        {
            actions += (await agent.RolloutAsync(robot, skill, default)).Actions;
        }

        return agent.Report(skill);
    }

    public static string Describe(SkillReport report) =>
        $"{report.Status} after {report.Actions} actions with {string.Join(' ', report.Discovered.Select(each => each.Name))}";
}

/// <summary>
/// Two skills of the tabletop with <c>states: discover</c>. The tower is given simple placement with named states.
/// </summary>
internal sealed class TabletopDiscoveryBenchmark : IBenchmark
{
    private const int Seeds = 12, Situations = 100;

    public string Name => "discovery-tabletop";

    public async Task RunAsync(TextWriter output)
    {
        using Project project = Project.Load(Path.Combine(AppContext.BaseDirectory, "tabletop"));
        foreach ((int seed, string skill, string? helper) in Enumerable.Range(1, Seeds)
            .SelectMany(seed => new[] { (seed, "book-grasping", null),
                (seed, "tower-disassembly", (string?)"simple-placement") }))
        {
            using TabletopRobot robot = new();
            Skill[] skills = [.. project.Repertoire.Skills.Select(
                each => each.Name == skill ? each with { States = [], DiscoversStates = true } : each)];
            Agent agent = new(project.Repertoire with { Skills = skills }, options: new() { Seed = seed });
            await (helper is null ? Task.CompletedTask
                : agent.PlayAsync(robot, project.File.PlayOptions with { Skills = [helper] }));
            SkillReport report = await DiscoveryBenchmark.PlayAsync(agent, robot, skill);
            int successes = 0;
            for (int situation = 0; situation < Situations; situation++)
            {
                Rollout run = await agent.RunAsync(robot, skill, new() { Reset = true, Seed = (1000 * seed) + situation });
                successes += run.Outcome == Outcome.Success ? 1 : 0;
            }

            output.WriteLine($"{skill}, seed {seed}: {DiscoveryBenchmark.Describe(report)}; {successes} of {Situations} runs");
        }
    }
}
