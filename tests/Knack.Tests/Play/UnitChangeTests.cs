using static Knack.Tests.Play.SlideRuns;

namespace Knack.Tests.Play;

public class UnitChangeTests
{
    [Theory]
    [InlineData(1000)]
    [InlineData(100)]
    [InlineData(39.37)]
    [InlineData(-1)]
    [InlineData(5)]
    [InlineData(-0.5)]
    public async Task After_a_change_of_unit_neither_play_nor_a_run_moves_and_nothing_is_unlearnt(double factor)
    {
        var (agent, robot) = await Trained();
        var policy = agent.Report("grasping").Rules;
        robot.Camera = x => factor * x;

        var fault = await Assert.ThrowsAsync<RobotFaultException>(() => agent.PlayOn(robot, rollouts: 50));

        Assert.Contains("'x' is", fault.Message);
        Assert.Equal(Outcome.Aborted, (await Run(agent, robot)).Outcome);
        Assert.Empty(robot.Moves);
        Assert.Equal(policy, agent.Report("grasping").Rules);
        Assert.Equal(SkillStatus.WellTrained, agent.Report("grasping").Status);
    }

    [Fact]
    public async Task A_change_to_a_larger_unit_is_not_believed_although_its_numbers_are_near()
    {
        var (agent, robot) = (new Agent(SlideRobot.Repertoire), new SlideRobot { Camera = x => 1000 * (x + 0.5) });
        await agent.PlayOn(robot);
        robot.Moves.Clear();
        robot.Camera = x => x + 0.5;

        await Assert.ThrowsAsync<RobotFaultException>(() => agent.PlayOn(robot, rollouts: 50));

        Assert.Equal(Outcome.Aborted, (await Run(agent, robot)).Outcome);
        Assert.Empty(robot.Moves);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_collapse_that_no_reading_betrays_does_not_leave_the_old_figure_standing(int seed)
    {
        var (agent, robot) = (new Agent(SlideRobot.Repertoire), new SlideRobot(seed));
        await agent.PlayOn(robot);
        robot.Camera = x => 0.4 + (x - 0.4) / 50;

        await agent.PlayOn(robot, rollouts: 25);

        Assert.NotEqual(SkillStatus.WellTrained, agent.Report("grasping").Status);
    }

    [Fact]
    public async Task Many_short_plays_do_not_wear_down_the_doubt_about_a_new_unit()
    {
        var (agent, robot) = await Trained();
        robot.Camera = x => 1000 * x;

        for (var play = 0; play < 20; play++)
        {
            await new Agent(agent.Repertoire, agent.Journal).PlayOn(robot, rollouts: 5);
        }

        Assert.Equal(Outcome.Aborted, (await Run(agent, robot)).Outcome);
        Assert.Empty(robot.Moves);
    }

    [Fact]
    public async Task A_new_unit_is_learnt_once_the_sensing_action_is_forgotten()
    {
        var (agent, robot) = await Trained();
        robot.Camera = x => 1000 * x;

        agent.Journal.Forget("camera");
        await agent.PlayOn(robot);

        Assert.InRange(await Wins(agent, robot), 45, 50);
    }

    [Theory]
    [InlineData(360, 0.0174533, "period: 6.283185")]
    [InlineData(6.283185, 1, "period: 360")]
    public async Task Readings_in_another_unit_than_their_period_are_named(double period, double scale, string cure)
    {
        var agent = new Agent(SlideRobot.With(new("x") { Period = period }));

        await agent.PlayOn(new SlideRobot { Camera = x => scale * Common.Period.Wrap(1800 * x, 360) }, rollouts: 12);

        // Once play has given up, the fault is the diagnosis and no longer a mere warning.
        var report = agent.Report("grasping");
        var causes = report.Assessment.Diagnosis?.Causes.Select(cause => cause.Text) ?? [];
        Assert.Contains(report.Warnings.Concat(causes), sentence => sentence.Contains(cure));
    }
}
