using Knack.Control;
using Knack.Hierarchy;

namespace Knack.Tests.Play;

public sealed class AcceptanceTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_proven_policy_is_proven_again_by_fresh_trials_that_make_only_its_own_moves()
    {
        var skill = BookRobot.Grasping with { WorksIn = "spine" };
        var (agent, robot) = await TrainedAsync(BookRobot.Repertoire with { Skills = [skill] });
        var before = agent.Report("grasping");
        robot.Log.Clear();

        var proof = await ProveAsync(agent, robot);

        Assert.Equal((ProofVerdict.Proven, 17), (proof.Verdict, proof.Trials.Count));
        Assert.Equal(before.Rules, agent.Report("grasping").Rules);
        Assert.Equal(before.Rollouts + 17, agent.Report("grasping").Rollouts);
        Assert.Equal(proof.Trials.SelectMany(RequestsFor), robot.Log);

        string[] RequestsFor(Rollout trial) => ["reset", "look", .. before.Policy.Preparations[trial.State], "lift", "held"];
    }

    [Fact]
    public async Task A_cell_that_has_broken_is_refuted_with_its_starts_and_every_report_keeps_the_policy()
    {
        var (agent, robot) = await TrainedAsync(BookRobot.Repertoire);
        await agent.PlayOn(robot, 100);
        var before = agent.Report("grasping");
        var broken = before.Policy.Preparations["head"][0];
        robot.Trips = name => name == broken;

        var proof = await ProveAsync(agent, robot);

        var after = new Agent(BookRobot.Repertoire, agent.Journal).Report("grasping");
        Assert.Equal(ProofVerdict.Refuted, proof.Verdict);
        Assert.All(proof.Failures, failure => Assert.Equal(FailureKind.CutShort, failure.Why));
        Assert.All(proof.Failures, failure => Assert.Contains(broken, before.Policy.Preparations[failure.State]));
        Assert.Equal(ProofVerdict.Refuted, after.Proof.Verdict);
        Assert.NotEqual(SkillStatus.WellTrained, after.Status);
        Assert.Equal(before.Rules, after.Rules);
    }

    [Fact]
    public async Task After_a_refutation_play_repairs_the_policy_and_the_verdict_is_no_longer_shown()
    {
        var (agent, robot) = await TrainedAsync(BookRobot.Repertoire);
        robot.Graspable = 1;
        Assert.Equal(ProofVerdict.Refuted, (await ProveAsync(agent, robot)).Verdict);

        await agent.PlayOn(robot);

        Assert.Null(agent.Report("grasping").Proof);
        Assert.Equal(ProofVerdict.Proven, (await ProveAsync(agent, robot)).Verdict);
    }

    [Fact]
    public async Task Repeating_the_test_does_not_pass_a_weak_policy_but_mending_the_cell_does()
    {
        var repertoire = new Repertoire { Skills = [BookRobot.Grasping] };
        var agent = new Agent(repertoire);
        var luck = new Random(1);
        var rate = 1.0;
        var robot = new DelegateRobot((_, _) => { }, null, _ => true, _ => luck.NextDouble() < rate);
        await agent.PlayOn(robot, 1);

        // So many tests of their own would have one that passes by luck.
        rate = 0.74;
        for (var test = 0; test < 150; test++)
        {
            Assert.NotEqual(ProofVerdict.Proven, (await ProveAsync(agent, robot)).Verdict);
        }

        rate = 1;
        Assert.Equal(ProofVerdict.Proven, (await ProveAsync(agent, robot)).Verdict);
    }

    [Fact]
    public async Task A_rate_right_at_the_target_ends_undecided_and_the_next_test_goes_on_from_there()
    {
        var agent = new Agent(new() { Skills = [BookRobot.Grasping] });
        var checks = 0;
        var robot = new DelegateRobot((_, _) => { }, null, _ => true, _ => ++checks % 5 != 0);
        await agent.PlayOn(robot, 1);

        var first = await ProveAsync(agent, robot);
        var second = await ProveAsync(agent, robot, maxActions: 20);

        Assert.Equal((ProofVerdict.Undecided, 300), (first.Verdict, first.Trials.Count));
        Assert.Equal((ProofVerdict.Undecided, 310), (second.Verdict, second.Trials.Count));
    }

    [Fact]
    public async Task An_interrupted_test_resumes_with_the_same_policy_and_the_same_trials()
    {
        var (whole, robot) = await TrainedAsync(BookRobot.Repertoire);
        var (parted, _) = await TrainedAsync(BookRobot.Repertoire);
        robot.Graspable = 1;
        var expected = await ProveAsync(whole, robot);

        using var stop = new CancellationTokenSource();
        PlayOptions stopping = new() { Prove = true, Progress = _ => stop.Cancel() };
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => parted.PlayAsync(robot, stopping, stop.Token));
        var resumed = await ProveAsync(new(BookRobot.Repertoire, parted.Journal), robot);

        Assert.Equal(expected.Trials.Select(Playing.Story), resumed.Trials.Select(Playing.Story));
    }

    [Fact]
    public async Task A_correction_changes_the_verdict()
    {
        var (agent, robot) = await TrainedAsync(BookRobot.Repertoire);
        var proof = await ProveAsync(agent, robot);

        agent.Journal.Correct(proof.Trials[3].Id, success: false);

        Assert.Equal(ProofVerdict.Undecided, agent.Report("grasping").Proof.Verdict);
        Assert.Equal([proof.Trials[3].Id], (await ProveAsync(agent, robot)).Failures.Select(failure => failure.Rollout.Id));
    }

    [Fact]
    public async Task One_missing_number_does_not_refute_a_policy_but_many_do()
    {
        var skill = SlideRobot.Grasping with { MaxReadings = 1 };
        var agent = new Agent(SlideRobot.With(new("x"), skill));
        var robot = new SlideRobot();
        await agent.PlayOn(robot);
        var blind = robot.Readings + 1;
        robot.Camera = x => robot.Readings == blind ? null : x;

        var once = await ProveAsync(agent, robot);
        robot.Camera = x => robot.Chance(0.5) ? null : x;
        var often = await ProveAsync(agent, robot);

        Assert.Equal((ProofVerdict.Proven, FailureKind.Declined), (once.Verdict, once.Failures[0].Why));
        Assert.Equal(ProofVerdict.Refuted, often.Verdict);
    }

    [Fact]
    public async Task A_policy_that_comes_with_no_play_is_not_refuted_by_numbers_that_are_merely_new()
    {
        var teacher = new Agent(SlideRobot.Repertoire);
        await teacher.PlayOn(new SlideRobot());
        var agent = new Agent(SlideRobot.Repertoire);
        var robot = new SlideRobot(1);
        var given = new AcceptanceTest(1, teacher.Learnt("grasping").Policy);
        await agent.TrialAsync(new RobotDriver(robot, agent.Repertoire, null, Token), agent.Learnt("grasping"), given);

        var proof = await ProveAsync(agent, robot);

        Assert.Equal(ProofVerdict.Proven, proof.Verdict);
        Assert.Empty(proof.Failures);
        Assert.Equal(teacher.Report("grasping").Rules, agent.Report("grasping").Rules);
        Assert.Equal(SkillStatus.WellTrained, agent.Report("grasping").Status);
    }

    [Theory]
    [InlineData(null, "guided", "has no policy to prove")]
    [InlineData("paper", "guided", "is the paper learner's")]
    [InlineData("guided", "paper", "The paper learner has no judge")]
    public async Task What_cannot_be_proven_is_refused_before_any_move(string? played, string proving, string cause)
    {
        var first = new Agent(BookRobot.Repertoire, null, new() { Learner = Learners.Named(played ?? proving) });
        await first.PlayOn(new BookRobot(), played is null ? 0 : 5);
        var agent = new Agent(BookRobot.Repertoire, first.Journal, new() { Learner = Learners.Named(proving) });
        var robot = new BookRobot();

        var error = await Assert.ThrowsAsync<InputException>(() => ProveAsync(agent, robot));

        Assert.Contains(cause, error.Message);
        Assert.Empty(robot.Log);
    }

    private static async Task<(Agent Agent, BookRobot Robot)> TrainedAsync(Repertoire repertoire)
    {
        var agent = new Agent(repertoire);
        var robot = new BookRobot();
        await agent.PlayOn(robot);
        Assert.Equal(SkillStatus.WellTrained, agent.Report("grasping").Status);
        return (agent, robot);
    }

    private static async Task<Proof> ProveAsync(Agent agent, IRobot robot, int? maxActions = null)
    {
        await agent.PlayAsync(robot, new() { Prove = true, MaxActions = maxActions }, Token);
        return agent.Report("grasping").Proof;
    }
}
