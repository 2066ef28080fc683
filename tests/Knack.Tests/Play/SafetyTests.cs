using static Knack.Tests.Play.Playing;

namespace Knack.Tests.Play;

public sealed class SafetyTests
{
    private readonly BookRobot robot = new();

    [Theory]
    [MemberData(nameof(BothLearners), MemberType = typeof(Playing))]
    public async Task Neither_exploring_nor_composing_starts_a_behaviour_where_it_is_forbidden(string learner)
    {
        var skill = BookRobot.Grasping with { Forbidden = [new("turn-3"), new("turn-2"), new("wave", ["pages", "tail"])] };
        for (var seed = 0; seed < 5; seed++)
        {
            var options = new AgentOptions { Learner = Learners.Named(learner), Seed = seed };
            await new Agent(BookRobot.Repertoire with { Skills = [skill] }, null, options).PlayOn(robot, 200);
        }

        Assert.DoesNotContain(robot.Moves, move => move is ("turn-2" or "turn-3", _) or ("wave", "pages" or "tail"));
        Assert.Contains(robot.Moves, move => move.Behaviour == "wave");
    }

    [Fact]
    public async Task A_learner_that_ignores_a_prohibition_is_stopped_by_a_reading_of_its_own()
    {
        var repertoire =
            BookRobot.Repertoire with { Skills = [BookRobot.Grasping with { Forbidden = [new("wave", ["pages"])] }] };
        var agent = new Agent(repertoire, null, Scripted(null, Move.Sense("look"), Move.Prepare("turn-1"), Move.Prepare("wave")));
        await agent.PlayOn(robot, 30);

        Assert.Equal(["head", "spine", "tail"], robot.Moves.Where(move => move.Behaviour == "wave").Select(move => move.Pose)
            .Distinct().Order());
        var refused = agent.Journal.Rollouts.First(rollout => rollout.State == "head");
        Assert.Equal(
            (Outcome.Failure, StepPurpose.Guard, StepResult.Forbidden),
            (refused.Outcome, refused.Steps[^2].Purpose, refused.Steps[^1].Result));
    }

    [Theory]
    [MemberData(nameof(BothLearners), MemberType = typeof(Playing))]
    public async Task A_skill_cannot_get_round_its_prohibitions_through_another_skill(string learner)
    {
        var shelving = new Skill("shelving", new("shelve"), "shelve") { Forbidden = [new("turn-2"), new("turn-1", ["tail"])] };
        var agent = new Agent(BookRobot.Repertoire with { Skills = [BookRobot.Grasping, shelving] }, null, new()
        {
            Learner = Learners.Named(learner),
        });
        await agent.PlayOn(new BookRobot(), null, "grasping");
        await agent.PlayOn(robot, 150, "shelving");

        Assert.Contains(robot.Moves, move => move.Behaviour == "lift");
        Assert.DoesNotContain(robot.Moves, move => move is ("turn-2", _) or ("turn-1", "tail"));
    }

    [Fact]
    public async Task After_a_grasp_only_sensing_that_suits_it_is_carried_out()
    {
        var repertoire = BookRobot.Repertoire with
        {
            Behaviours = [new("grab") { Grasps = true }, new("wave")],
            Sensing = [.. BookRobot.Repertoire.Sensing, new("weigh") { Reports = BookRobot.Poses, SuitsGrasp = true }],
        };
        await new Agent(repertoire, null, Scripted(
            null, Move.Prepare("grab"), Move.Prepare("wave"), Move.Sense("look"), Move.Sense("weigh"))).PlayOn(robot, 1);

        Assert.Equal(["reset", "grab", "wave", "weigh", "lift", "held"], robot.Log);
    }

    [Fact]
    public async Task A_run_of_trips_ends_play_but_scattered_ones_do_not()
    {
        var agent = new Agent(BookRobot.Repertoire, null, Scripted(null));
        robot.Trips = _ => robot.Moves.Count % 3 != 0 || robot.Moves.Count > 12;
        var error = await Assert.ThrowsAsync<RobotFaultException>(
            () => agent.PlayAsync(robot, new() { MaxTrips = 3 }, TestContext.Current.CancellationToken));

        Assert.Equal(15, agent.Journal.Rollouts.Count);
        Assert.Contains("force limit", error.Message);
    }

    [Fact]
    public async Task A_sensor_that_dies_during_play_ends_it()
    {
        var agent = new Agent(BookRobot.Feeling, null, Scripted(null, Move.Sense("slide")));
        await agent.PlayOn(robot, 5);
        robot.DeadSensor = true;

        Assert.Contains("unfamiliar", (await Assert.ThrowsAsync<RobotFaultException>(() => agent.PlayOn(robot))).Message);
        Assert.Equal((15, 5), (agent.Journal.Rollouts.Count, agent.Report("grasping").Rollouts));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_controller_that_blocks_is_told_to_stop_and_is_not_asked_again(bool timesOut)
    {
        using var halted = new ManualResetEventSlim();
        using var interruption = new CancellationTokenSource();
        var calls = 0;
        var stuck = new DelegateRobot((_, _) => { }, _ => new("spine"), _ => Block(), _ => true, halted.Set);
        var skill = BookRobot.Grasping with { Basic = new("lift") { Timeout = TimeSpan.FromSeconds(timesOut ? 2 : 600) } };
        var agent = new Agent(BookRobot.Repertoire with { Skills = [skill] }, null, Scripted(null));
        var error = await Record.ExceptionAsync(() => agent.PlayAsync(stuck, null, interruption.Token));

        Assert.IsAssignableFrom(timesOut ? typeof(RobotFaultException) : typeof(OperationCanceledException), error);
        Assert.Equal((true, 1), (halted.IsSet, calls));
        var rollout = Assert.Single(agent.Journal.Rollouts);
        Assert.Equal((Outcome.Aborted, StepResult.Unknown), (rollout.Outcome, rollout.Steps[^1].Result));
        Assert.Equal((0, 1), (agent.Report("grasping").Rollouts, agent.Report("grasping").IgnoredRollouts));

        bool Block()
        {
            calls++;
            _ = timesOut ? null : interruption.CancelAsync();
            return halted.Wait(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);
        }
    }

    [Theory]
    [InlineData("spin", "Did you mean 'spine'?")]
    [InlineData("", "gripper offline")]
    public async Task An_undeclared_state_or_an_exception_aborts_the_rollout(string state, string expected)
    {
        var odd = new DelegateRobot((_, _) => { }, _ =>
            new(state != "" ? state : throw new InvalidOperationException("gripper offline")), _ => true, _ => true);
        var agent = new Agent(BookRobot.Repertoire, null, Scripted(null, Move.Sense("look")));

        Assert.Contains(expected, (await Assert.ThrowsAsync<RobotFaultException>(() => agent.PlayOn(odd))).Message);
        Assert.Equal(Outcome.Aborted, Assert.Single(agent.Journal.Rollouts).Outcome);
    }
}
