using Knack.Hierarchy;

namespace Knack.Tests.Play;

/// <summary>Other robots' rollouts help only as far as they are borne out.</summary>
public sealed class SharedExperienceTests
{
    [Fact]
    public async Task A_worn_cell_is_named_and_left_out_until_it_is_mended()
    {
        var journal = new MemoryJournal();
        Dictionary<string, BookRobot> robots = new() { ["left"] = new(), ["middle"] = new(), ["right"] = new() };
        var agents =
            robots.Keys.ToDictionary(cell => cell, cell => new Agent(BookRobot.Repertoire, journal, new() { Cell = cell }));
        async Task<SkillReport> TakeTurnsAsync(int turns)
        {
            foreach (var cell in Enumerable.Range(0, turns).SelectMany(_ => robots.Keys))
            {
                await agents[cell].PlayOn(robots[cell], 1);
            }

            return new Agent(BookRobot.Repertoire, journal).Report("grasping");
        }

        robots["right"].MissChance = 0.6;
        var worn = await TakeTurnsAsync(60);

        Assert.StartsWith("The cell 'right'", Assert.Single(worn.Warnings));
        Assert.Equal(SkillStatus.WellTrained, worn.Status);
        Assert.InRange(worn.Assessment.Success.Mean, 0.95, 1);

        robots["right"].MissChance = 0;
        Assert.Empty((await TakeTurnsAsync(70)).Warnings);
    }

    [Fact]
    public async Task A_prior_with_other_laws_is_overruled()
    {
        var simulated = new Agent(BookRobot.Repertoire);
        await simulated.PlayOn(new BookRobot());
        var robot = new BookRobot { Graspable = 1 };
        var agent = new Agent(BookRobot.Repertoire, options: new() { Prior = simulated.Journal });

        await agent.PlayOn(robot);
        await agent.RecordOn(robot, 20);

        Assert.Equal((SkillStatus.WellTrained, 20), (agent.Report("grasping").Status, agent.Report("grasping").InUse.Successes));
    }

    [Fact]
    public async Task A_prior_lends_only_its_evidence_since_its_own_last_change()
    {
        var journal = new MemoryJournal();
        var changed =
            BookRobot.Grasping with { Basic = new("lift") { Args = System.Text.Json.JsonElement.Parse("{\"height\": 2}") } };
        await new Agent(BookRobot.Repertoire, journal).PlayOn(new BookRobot(), 3);
        await new Agent(BookRobot.Repertoire with { Skills = [changed] }, journal).PlayOn(new BookRobot(), 3);
        journal.Void(5);

        Assert.Equal([4, 6], PriorEvidence.Of(journal, BookRobot.Grasping, []).Select(rollout => rollout.Id));
    }
}
