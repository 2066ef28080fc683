using Knack.Robots;

namespace Knack.Learning.Tests.Export;

/// <summary>A skill, performed both by <c>run</c> and by ticking its exported tree, in one world with the same luck.</summary>
internal sealed class Deployment(Agent agent, World world, string skill)
{
    public PolicyExport Export { get; } = new(agent, skill);

    /// <summary>Whether the tree's host finds its readings beyond doubt.</summary>
    public bool Sure { get; set; } = true;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>Gives the skills these policies, and deploys the last. Each skill must list those that it calls.</summary>
    public static async Task<Deployment> OfAsync(Repertoire repertoire, World world, params Policy[] policies)
    {
        var bySkill = repertoire.Skills.Select(skill => skill.Name).Zip(policies).ToDictionary();
        var agent = new Agent(repertoire, null, new() { Learner = new("given", task => new Given(bySkill[task.Skill.Name])) });
        await agent.PlayAsync(new DescribedRobot(world), new() { Rollouts = 1 }, Token);
        return new(agent, world, repertoire.Skills[^1].Name);
    }

    public async Task<List<string>> RunAsync(int seed)
    {
        var run = await agent.RunAsync(new DescribedRobot(world), skill, new() { Reset = true, Seed = seed }, Token);
        return [.. Calls(run.Steps), run.Outcome == Outcome.Success ? "success" : "failure"];
    }

    /// <summary>The host does what docs/export.md asks of one.</summary>
    public List<string> Tick(int seed)
    {
        var (robot, calls) = (new DescribedRobot(world), new List<string>());
        robot.Reseed(seed);
        robot.ResetAsync(skill, null, Token).AsTask().Wait(Token);
        var success = new TreeTicker(BehaviourTree.Write(Export), (type, inputs, output) =>
        {
            var name = Uri.UnescapeDataString(inputs[type == "Sense" ? "sensing" : type == "Behave" ? "behaviour" : "check"]);
            calls.Add($"{type} {name}");
            if (type != "Sense")
            {
                return type == "Behave"
                    ? robot.BehaveAsync(new(name), Token).AsTask().Result.Ok
                    : robot.CheckAsync(name, Token).AsTask().Result;
            }

            var owner = Export.Skills.Single(each => each.Skill.Name == Uri.UnescapeDataString(inputs["skill"]));
            var state = owner.Sense(name).Read(robot.SenseAsync(name, Token).AsTask().Result).State;
            output("state", inputs["states"].Split(';').Single(label => Uri.UnescapeDataString(label) == state));
            output("sure", Sure.ToString());
            return true;
        }).Run();
        return [.. calls, success ? "success" : "failure"];
    }

    private static IEnumerable<string> Calls(IEnumerable<Step> steps) => steps.SelectMany(step => step switch
    {
        { Kind: StepKind.Reset } or { Result: StepResult.Forbidden } => [],
        { Inner.Count: > 0 } => Calls(step.Inner),
        { Kind: StepKind.Behave } when step.Duration == TimeSpan.Zero => [],
        _ => [$"{(step.Kind == StepKind.Basic ? StepKind.Behave : step.Kind)} {step.Name}"],
    });

    private sealed class Given(Policy policy) : ILearner
    {
        public SkillStatus Status => SkillStatus.WellTrained;

        public Policy Policy => policy;

        public IEnumerable<Move> Play(RolloutInProgress rollout, Random random) => [];

        public void Learn(Rollout rollout)
        {
        }

        public Assessment Assess() => new(default, []);
    }
}
