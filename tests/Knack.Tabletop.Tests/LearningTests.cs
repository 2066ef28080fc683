using Knack.Projects;

namespace Knack.Tabletop.Tests;

/// <summary>The shipped project is learnt from nothing, through the ordinary robot interface.</summary>
public sealed class LearningTests : IDisposable
{
    private const int Trials = 20;

    private readonly TabletopRobot robot = new();

    private static PlayOptions Options => ProjectFile.Read(Cell.Folder).PlayOptions;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => robot.Dispose();

    [Fact]
    public async Task The_guided_learner_masters_all_seven_skills()
    {
        Agent agent = new(Cell.Shipped);

        await agent.PlayAsync(robot, Options, Token);

        foreach (Skill skill in Cell.Shipped.Skills)
        {
            await AssertMasteredAsync(agent, skill.Name);
        }

        Assert.Equal("slide", agent.Report("book-grasping").Policy.Sensing);
        Assert.Contains("book-grasping", agent.Report("complex-grasping").Policy.Preparations["big"]);
    }

    [Theory]
    [InlineData("book-grasping")]
    [InlineData("simple-placement", "tower-disassembly")]
    public async Task The_papers_learner_composes_what_no_single_behaviour_can_do(params string[] skills)
    {
        Agent agent = new(Cell.Shipped, options: new() { Learner = Learners.Paper });

        await agent.PlayAsync(robot, Options with { Skills = skills }, Token);

        await AssertMasteredAsync(agent, skills[^1]);
        Assert.Contains(agent.Report(skills[^1]).Policy.Preparations.Values, preparation => preparation.Count > 1);
    }

    private async Task AssertMasteredAsync(Agent agent, string skill)
    {
        int successes = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            Rollout run = await agent.RunAsync(robot, skill, new() { Reset = true, Seed = trial }, Token);
            successes += run.Outcome == Outcome.Success ? 1 : 0;
        }

        Assert.True(
            agent.Report(skill).Status == SkillStatus.WellTrained && successes >= 0.85 * Trials,
            $"{skill} is {agent.Report(skill).Status} and succeeded {successes} times in {Trials}.");
    }
}
