using static Knack.Tests.Play.SlideRuns;

namespace Knack.Tests.Play;

public class WildReadingTests
{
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
    [InlineData(9999, 20, 1)]
    [InlineData(9999, 0, 6)]
    [InlineData(9999, 20, 6)]
    [InlineData(-1, 20, 1)]
    [InlineData(1e308, 0, 1)]
    [InlineData(-1e308, 20, 3)]
    [InlineData(double.MaxValue, 20, 1)]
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

    /// <summary>Four starts in five are unfamiliar at first, so about one robot in ten meets ten in a row and stops.</summary>
    [Fact]
    public async Task Starts_that_spread_further_are_mostly_learnt()
    {
        var learnt = 0;
        for (var seed = 0; seed < 8; seed++)
        {
            var (agent, robot) = (new Agent(SlideRobot.Repertoire), new SlideRobot(seed) { Start = luck => 0.39 + 0.02 * luck });
            await agent.PlayOn(robot, rollouts: 20);
            robot.Start = luck => 0.3 + 0.2 * luck;

            if (await Record.ExceptionAsync(() => agent.PlayOn(robot, rollouts: 100)) is { } stop)
            {
                Assert.Contains("in a row were unfamiliar", Assert.IsType<RobotFaultException>(stop).Message);
                continue;
            }

            Assert.InRange(await Wins(agent, robot), 45, 50);
            learnt++;
        }

        Assert.InRange(learnt, 6, 8);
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
}
