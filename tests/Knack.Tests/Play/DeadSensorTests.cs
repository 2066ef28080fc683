using Knack.Pins;
using Knack.Policies;
using static Knack.Tests.Play.SlideRuns;

namespace Knack.Tests.Play;

public class DeadSensorTests
{
    [Theory]
    [InlineData(400.0)]
    [InlineData(null)]
    public async Task A_sensor_that_fails_within_a_called_skill_ends_play_and_leaves_the_caller_as_it_was(double? wild)
    {
        var showing = new Skill("showing", Behaviour.Void, "held") { Behaviours = ["grasping"], Sensing = [] };
        var agent = new Agent(SlideRobot.Repertoire with { Skills = [SlideRobot.Grasping, showing] });
        var robot = new SlideRobot();
        await agent.PlayOn(robot);
        robot.Camera = _ => wild;

        var fault = await Assert.ThrowsAsync<RobotFaultException>(() => agent.PlayOn(robot, 50, "showing"));

        Assert.Contains("'camera'", fault.Message);
        Assert.Equal(SkillStatus.WellTrained, agent.Report("showing").Status);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_camera_that_gives_no_number_ends_play_without_a_move(bool afterTraining)
    {
        var (agent, robot) = afterTraining ? await Trained() : (new Agent(SlideRobot.Repertoire), new SlideRobot());
        robot.Camera = _ => null;

        var fault = await Assert.ThrowsAsync<RobotFaultException>(() => agent.PlayOn(robot, afterTraining ? 50 : null));

        Assert.Contains("10 readings of 'camera' in a row lacked numbers", fault.Message);
        Assert.Empty(robot.Moves);
        Assert.Equal(10, agent.Journal.Rollouts.Count(rollout => rollout.Voided));
    }

    [Fact]
    public async Task A_camera_that_has_never_given_a_number_ends_play_beside_a_sensor_that_works()
    {
        var repertoire = SlideRobot.Repertoire;
        var agent = new Agent(repertoire with { Sensing = [.. repertoire.Sensing, new("switch") { Reports = ["on", "off"] }] });
        DelegateRobot robot = new(
            (_, _) => { },
            name => name == "switch" ? new("on") : new(new Dictionary<string, double?> { ["x"] = null }),
            _ => true,
            _ => false);

        var fault = await Assert.ThrowsAsync<RobotFaultException>(() => agent.PlayOn(robot));

        Assert.Contains("'camera' has been read in 10 rollouts and has never given a number", fault.Message);
    }

    [Theory]
    [InlineData(0.002, false)]
    [InlineData(0.002, true)]
    [InlineData(0, false)]
    [InlineData(0, true)]
    public async Task A_frozen_camera_does_not_have_one_push_repeated(double noise, bool pinned)
    {
        var (agent, robot) = (new Agent(SlideRobot.Repertoire), new SlideRobot { Noise = noise });
        await agent.PlayOn(robot, rollouts: 40);
        agent.Pin("grasping");
        var pin = Pin.Read("grasping", agent.Journal.PinOf("grasping"));
        var skill = pinned ? PinBinder.Bind(pin, agent.Repertoire) : agent.Learnt("grasping").Executable;
        Dictionary<string, Formula> stroke = new() { ["metres"] = Formula.Constant(-0.05) };
        RulePolicy correcting = new(
            [
                new([new Between(new Measured("camera", "x"), 0.39, 0.41)], []),
                new([], [new("push", stroke)]) { LookAgainAfter = 1 },
            ],
            maxReadings: 6);
        robot.Moves.Clear();
        robot.Camera = _ => 0.4501;

        Knack.Play.Execution run = new(new(robot, agent.Repertoire, null, TestContext.Current.CancellationToken), cautious: true);
        await run.FollowAsync(skill, correcting, new());

        Assert.Single(robot.Moves);
        Assert.Contains("frozen", run.Reason);
    }

    [Fact]
    public async Task A_frozen_camera_ends_play_after_one_rollout_of_moves()
    {
        var (agent, robot) = await Trained();
        robot.Camera = _ => 0.4501;

        var fault = await Assert.ThrowsAsync<RobotFaultException>(() => agent.PlayOn(robot, rollouts: 50));

        Assert.Contains("frozen", fault.Message);
        Assert.InRange(robot.Moves.Count, 0, 2);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task A_coarse_camera_that_repeats_itself_by_chance_is_not_taken_for_frozen(int digits)
    {
        var (agent, robot) = (new Agent(SlideRobot.Repertoire), new SlideRobot { Camera = x => Math.Round(x, digits) });

        await agent.PlayOn(robot, rollouts: 100);

        Assert.Empty(agent.Report("grasping").Warnings);
        Assert.InRange(await Wins(agent, robot), 47, 50);
    }
}
