using static Knack.Tests.Play.Playing;

namespace Knack.Tests.Play;

public sealed class PlayLoopTests
{
    private readonly BookRobot robot = new();

    [Fact]
    public async Task A_rollout_is_reset_moves_basic_behaviour_and_check_and_void_and_none_never_reach_the_robot()
    {
        var agent = new Agent(BookRobot.Repertoire, null, Scripted(
            null, Move.Sense("none"), Move.Sense("look"), Move.Prepare("void"), Move.Prepare("wave")));
        await agent.PlayOn(robot, 1);

        Assert.Equal(["reset", "look", "wave", "lift", "held"], robot.Log);
        var rollout = Assert.Single(agent.Journal.Rollouts);
        Assert.Equal((4, TimeSpan.FromSeconds(
            4), "look", "wave"), (rollout.Actions, rollout.Duration, rollout.Sensing, rollout.Preparation.Single()));
    }

    [Theory]
    [MemberData(nameof(BothLearners), MemberType = typeof(Playing))]
    public async Task Play_ends_by_itself_and_the_skill_then_runs_from_every_pose_without_a_reset(string learner)
    {
        var agent = new Agent(BookRobot.Feeling, null, new() { Learner = Learners.Named(learner) });
        await agent.PlayOn(robot);

        var report = agent.Report("grasping");
        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.Equal(robot.Log.Count(request => request != "held"), report.Actions);
        for (var pose = 0; pose < 4; pose++)
        {
            var fresh = new BookRobot { Pose = pose };
            Assert.Equal(Outcome.Success, (await agent.RunOn(fresh)).Outcome);
            Assert.DoesNotContain("reset", fresh.Log);
        }

        Assert.Equal(report.Rollouts, agent.Journal.Rollouts.Count);
    }

    [Theory]
    [MemberData(nameof(BothLearners), MemberType = typeof(Playing))]
    public async Task Play_in_pieces_by_new_agents_equals_play_in_one_go_and_another_seed_does_not(string learner)
    {
        async Task<IEnumerable<string>> HistoryAsync(long seed, params int[] pieces)
        {
            var journal = new MemoryJournal();
            foreach (var piece in pieces)
            {
                await new Agent(BookRobot.Repertoire, journal, new() { Learner = Learners.Named(learner), Seed = seed })
                    .PlayOn(new BookRobot(), piece);
            }

            return journal.Rollouts.Select(Story);
        }

        Assert.Equal(await HistoryAsync(3, 100), await HistoryAsync(3, 1, 6, 43, 50));
        Assert.NotEqual(await HistoryAsync(3, 100), await HistoryAsync(4, 100));
    }

    [Fact]
    public async Task A_behaviour_that_is_cut_short_fails_the_rollout_before_the_basic_behaviour()
    {
        robot.Trips = name => name == "wave";
        var agent = new Agent(BookRobot.Repertoire, null, Scripted(null, Move.Prepare("wave"), Move.Prepare("turn-1")));
        await agent.PlayOn(robot, 1);

        Assert.Equal(["reset", "wave"], robot.Log);
        Assert.Equal(Outcome.Failure, agent.Journal.Rollouts[0].Outcome);
        Assert.Contains("force limit", agent.Journal.Rollouts[0].Reason);
    }

    [Fact]
    public async Task An_action_budget_covers_collection_and_is_passed_by_less_than_one_rollout()
    {
        var agent = new Agent(BookRobot.Feeling, null, new() { Learner = Learners.Paper });
        await agent.PlayAsync(robot, new() { Actions = 10 }, TestContext.Current.CancellationToken);
        Assert.Equal((10, 0), (agent.Report("grasping").Actions, agent.Journal.Rollouts.Count));

        await agent.PlayAsync(robot, new() { Actions = 100 }, TestContext.Current.CancellationToken);
        Assert.InRange(agent.Report("grasping").Actions, 110, 109 + agent.Journal.Rollouts[^1].Actions);
    }

    [Fact]
    public async Task No_rollout_begins_after_the_time_budget()
    {
        var agent = new Agent(BookRobot.Repertoire, null, Scripted(null) with { Clock = robot.Clock });
        await agent.PlayAsync(robot, new() { TimeBudget = TimeSpan.FromSeconds(7) }, TestContext.Current.CancellationToken);

        Assert.Equal(4, agent.Journal.Rollouts.Count);
    }

    [Fact]
    public async Task A_skill_that_was_never_played_is_not_run()
    {
        var error = await Assert.ThrowsAsync<InputException>(() => new Agent(BookRobot.Repertoire).RunOn(robot));

        Assert.Contains("knack play grasping", error.Message);
        Assert.Empty(robot.Log);
    }

    [Fact]
    public async Task A_dead_sensor_is_read_twice_and_ends_a_run_before_any_move()
    {
        var agent = new Agent(BookRobot.Feeling);
        await agent.PlayOn(robot);
        var broken = new BookRobot { DeadSensor = true };
        var run = await agent.RunOn(broken);

        Assert.Equal(["slide", "slide"], broken.Log);
        Assert.Equal(Outcome.Aborted, run.Outcome);
        Assert.Contains("unfamiliar", run.Reason);
    }

    [Fact]
    public async Task A_called_skill_declines_an_unfamiliar_reading_in_play_as_it_would_in_a_run()
    {
        var feeling = BookRobot.Feeling;
        var agent = new Agent(feeling with { Skills = [.. feeling.Skills, new("waving", new("wave"), "wave")] });
        await agent.PlayOn(robot, null, "grasping");
        var broken = new BookRobot { DeadSensor = true };

        await agent.PlayOn(broken, 30, "waving");

        Assert.Contains("slide", broken.Log);
        Assert.DoesNotContain("lift", broken.Log);
        Assert.All(agent.Journal.Rollouts.TakeLast(30), rollout => Assert.Equal(Outcome.Failure, rollout.Outcome));
    }
}
