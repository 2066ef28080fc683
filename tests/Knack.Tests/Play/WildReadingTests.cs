using Knack.Pins;
using Knack.Policies;

namespace Knack.Tests.Play;

public class WildReadingTests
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

    [Fact]
    public async Task A_code_that_lasts_for_whole_rollouts_is_never_believed_although_it_is_near()
    {
        var (agent, robot, isLost) = (new Agent(SlideRobot.Repertoire), new SlideRobot { Travel = 0.12 }, false);
        robot.Camera = x => isLost ? 0 : x;
        for (var rollout = 1; rollout <= 80; rollout++)
        {
            (isLost, var moves) = (rollout % 10 == 0, robot.Moves.Count);
            await agent.PlayOn(robot, rollouts: 1);
            var hasRead = agent.Journal.Rollouts[^1].Steps.Any(step => step.Reading is not null);
            Assert.False(isLost && hasRead && robot.Moves.Count > moves, $"rollout {rollout}");
        }

        Assert.Equal(Outcome.Aborted, (await Run(agent, robot)).Outcome);
    }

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
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Wild_numbers_never_let_a_push_start_in_its_forbidden_range(int seed)
    {
        var skill = SlideRobot.Grasping with { Forbidden = [new("push", []) { Ranges = [new("x", 0.48, 0.6)] }] };
        var (agent, robot) = (new Agent(SlideRobot.With(new("x"), skill)), new SlideRobot(seed) { Noise = 0 });
        robot.Camera = x => robot.Chance(0.05) ? 65.535 : x;
        await agent.PlayOn(robot, rollouts: 80);

        robot.Camera = x => 1000 * x;
        await Assert.ThrowsAsync<RobotFaultException>(() => agent.PlayOn(robot, rollouts: 50));

        Assert.InRange(robot.Moves.Count(move => move.Name == "push"), 20, 1000);
        Assert.DoesNotContain(robot.Moves, move => move is { Name: "push", X: >= 0.48 and <= 0.6 });
    }

    [Theory]
    [InlineData(9999, 0, 1)]
    [InlineData(9999, 1, 1)]
    [InlineData(9999, 40, 1)]
    [InlineData(9999, 0, 6)]
    [InlineData(9999, 40, 6)]
    [InlineData(-1, 40, 1)]
    [InlineData(1e308, 0, 1)]
    [InlineData(-1e308, 40, 3)]
    [InlineData(double.MaxValue, 40, 1)]
    public async Task A_few_wild_numbers_in_play_leave_the_check_of_runs_and_pins_as_it_was(double wild, int after, int count)
    {
        var (agent, robot) = (new Agent(SlideRobot.Repertoire), new SlideRobot());
        robot.Camera = x => robot.Readings > after && robot.Readings <= after + count ? wild : x;

        await agent.PlayOn(robot);
        agent.Pin("grasping");

        Assert.Contains(agent.Journal.Rollouts.SelectMany(each => each.Steps), step => step.Reading?.Number("x") == wild);
        Assert.Contains(agent.Report("grasping").Warnings, warning => warning.Contains("readings of 'x' could not be true"));
        Assert.InRange(await Wins(agent, robot), 45, 50);
        Assert.InRange(agent.ToRun("grasping").Seen.NormOf("camera", new("x")).Familiar.Max.Value, 0.5, 1.5);
        robot.Moves.Clear();
        robot.Camera = _ => wild / 2;
        Assert.Equal(Outcome.Aborted, (await Run(agent, robot)).Outcome);
        Assert.Empty(robot.Moves);
    }

    [Theory]
    [InlineData(65.535, 0.03)]
    [InlineData(65.535, 0.1)]
    [InlineData(0, 0.03)]
    [InlineData(1e308, 0.03)]
    public async Task A_camera_that_glitches_now_and_then_is_learnt_from_like_one_that_drops_out(double wild, double share)
    {
        foreach (var seed in Enumerable.Range(0, Fuzz.Rounds(3)))
        {
            var skill = SlideRobot.Grasping with { WorksIn = "taught", MaxReadings = 5 };
            var (agent, robot) = (new Agent(SlideRobot.With(new("x"), skill)), new SlideRobot(seed));
            robot.Camera = x => robot.Chance(share) ? wild : x;

            await agent.PlayOn(robot);

            Assert.Equal(SkillStatus.WellTrained, agent.Report("grasping").Status);
            Assert.InRange(agent.Journal.Rollouts.Count, 1, 90);
            Assert.InRange(await Wins(agent, robot), 43, 50);
        }
    }

    [Fact]
    public async Task A_run_reads_again_after_a_glitch_but_never_beyond_its_readings()
    {
        var (agent, robot) = await Trained();
        var before = robot.Readings;
        robot.Camera = x => robot.Readings == before + 1 ? 9999 : x;
        Assert.Equal(Outcome.Success, (await Run(agent, robot)).Outcome);

        before = robot.Readings;
        robot.Camera = _ => 9999;
        var run = await Run(agent, robot);

        Assert.Equal(3, robot.Readings - before);
        Assert.Contains("'x' is 9999, but play has only met", run.Reason);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public async Task A_guard_takes_one_more_reading_after_a_glitch(int glitches, bool lifts)
    {
        var skill = SlideRobot.Grasping with { Forbidden = [new("lift", []) { Ranges = [new("x", 0.6)] }] };
        var (agent, robot) = (new Agent(SlideRobot.With(new("x"), skill)), new SlideRobot());
        await agent.PlayOn(robot, rollouts: 10);
        var before = robot.Readings;
        robot.Moves.Clear();
        robot.Camera = x => robot.Readings <= before + glitches ? -9999 : x;

        await agent.RunAsync(robot, "grasping", new() { Reset = true, BasicOnly = true }, TestContext.Current.CancellationToken);

        Assert.Equal((2, lifts), (robot.Readings - before, robot.Moves.Count == 1));
    }

    [Fact]
    public async Task A_declared_limit_holds_from_the_first_reading_and_binds_a_pin()
    {
        var robot = new SlideRobot { Camera = x => x + 1 };
        var fault = await Assert.ThrowsAsync<RobotFaultException>(
            () => new Agent(SlideRobot.With(new("x") { Min = 0, Max = 0.8 })).PlayOn(robot));
        Assert.Contains("above its 'max' of 0.8", fault.Message);
        Assert.Empty(robot.Moves);

        (var agent, robot) = await Trained();
        agent.Pin("grasping");
        var limited = new Agent(SlideRobot.With(new("x") { Min = 0.35 }), agent.Journal);
        robot.Start = _ => 0.32;

        var harmless = new Agent(SlideRobot.With(new("x") { Min = 0 }), agent.Journal);
        Assert.Equal(SkillStatus.WellTrained, harmless.Report("grasping").Status);
        Assert.Contains("below its 'min' of 0.35", (await Run(limited, robot)).Reason);
        Assert.Empty(robot.Moves);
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
            [new([new("camera") { Range = new("x", 0.39, 0.41) }], []), new([], [new("push", stroke)]) { LookAgainAfter = 1 }],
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

    [Fact]
    public async Task Starts_that_spread_further_are_learnt()
    {
        var (agent, robot) = (new Agent(SlideRobot.Repertoire), new SlideRobot { Start = luck => 0.39 + 0.02 * luck });
        await agent.PlayOn(robot, rollouts: 20);
        robot.Start = luck => 0.3 + 0.2 * luck;

        await agent.PlayOn(robot, rollouts: 100);

        Assert.InRange(await Wins(agent, robot), 45, 50);
    }

    [Theory]
    [InlineData(360, 0.0174533, "period: 6.283185")]
    [InlineData(6.283185, 1, "period: 360")]
    public async Task Readings_in_another_unit_than_their_period_are_named(double period, double scale, string cure)
    {
        var agent = new Agent(SlideRobot.With(new("x") { Period = period }));

        await agent.PlayOn(new SlideRobot { Camera = x => scale * Common.Period.Wrap(1800 * x, 360) }, rollouts: 12);

        Assert.Contains(agent.Report("grasping").Warnings, warning => warning.Contains(cure));
    }

    [Theory]
    [InlineData(9999)]
    [InlineData(1e308)]
    [InlineData(-1e308)]
    public async Task A_wild_number_that_an_earlier_release_stored_is_left_out_from_now_on(double wild)
    {
        var (trained, robot) = await Trained();
        MemoryJournal journal = new();
        foreach (var rollout in trained.Journal.Rollouts)
        {
            var spoilt = new Reading("any") { Measures = new Dictionary<string, double> { ["x"] = wild } };
            Step[] steps = [.. rollout.Steps];
            steps[1] = rollout.Id is 3 or 12 ? steps[1] with { Reading = spoilt } : steps[1];
            journal.Finish(rollout with { Steps = steps }, [], null);
        }

        var agent = new Agent(trained.Repertoire, journal);
        await agent.PlayOn(robot, rollouts: 5);
        await agent.RecordOn(robot, runs: 3);

        Assert.InRange(await Wins(agent, robot), 45, 50);
        Assert.Equal(3, agent.Report("grasping").InUse.Runs);
        Assert.InRange(agent.ToRun("grasping").Seen.NormOf("camera", new("x")).Familiar.Max.Value, 0.5, 1.5);
    }

    [Fact]
    public async Task What_is_believed_does_not_depend_on_where_play_was_interrupted()
    {
        async Task<string> Play(bool interrupted)
        {
            var (agent, robot) = (new Agent(SlideRobot.Repertoire), new SlideRobot());
            robot.Camera = x => robot.Readings == 1 || robot.Chance(0.05) ? 65.535 : x;
            for (var rollout = 0; rollout < 30; rollout++)
            {
                agent = interrupted ? new(agent.Repertoire, agent.Journal) : agent;
                await agent.PlayOn(robot, rollouts: 1);
            }

            return string.Join(' ', robot.Moves);
        }

        Assert.Equal(await Play(interrupted: false), await Play(interrupted: true));
    }

    private static async Task<(Agent, SlideRobot)> Trained()
    {
        var (agent, robot) = (new Agent(SlideRobot.Repertoire), new SlideRobot());
        await agent.PlayOn(robot);
        Assert.Equal(SkillStatus.WellTrained, agent.Report("grasping").Status);
        robot.Moves.Clear();
        return (agent, robot);
    }

    private static Task<Rollout> Run(Agent agent, SlideRobot robot) =>
        agent.RunAsync(robot, "grasping", new() { Reset = true }, TestContext.Current.CancellationToken);

    private static async Task<int> Wins(Agent agent, SlideRobot robot)
    {
        var wins = 0;
        for (var run = 0; run < 50; run++)
        {
            wins += (await Run(agent, robot)).Outcome == Outcome.Success ? 1 : 0;
        }

        return wins;
    }
}
