namespace Knack.Tests.Play;

/// <summary>Trains and runs the skill of a <see cref="SlideRobot"/>.</summary>
internal static class SlideRuns
{
    public static async Task<(Agent, SlideRobot)> Trained()
    {
        var (agent, robot) = (new Agent(SlideRobot.Repertoire), new SlideRobot());
        await agent.PlayOn(robot);
        Assert.Equal(SkillStatus.WellTrained, agent.Report("grasping").Status);
        robot.Moves.Clear();
        return (agent, robot);
    }

    public static Task<Rollout> Run(Agent agent, SlideRobot robot) =>
        agent.RunAsync(robot, "grasping", new() { Reset = true }, TestContext.Current.CancellationToken);

    public static async Task<int> Wins(Agent agent, SlideRobot robot)
    {
        var wins = 0;
        for (var run = 0; run < 50; run++)
        {
            wins += (await Run(agent, robot)).Outcome == Outcome.Success ? 1 : 0;
        }

        return wins;
    }
}
