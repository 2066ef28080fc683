namespace Knack.Tests.Play;

public sealed class ActionLimitTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Play_that_is_done_before_its_limit_is_the_same_as_play_without_one()
    {
        var free = new Agent(BookRobot.Repertoire);
        var limited = new Agent(BookRobot.Repertoire);
        await free.PlayOn(new BookRobot());

        var report = await PlayAsync(limited, new BookRobot(), 10_000);

        Assert.Equal(free.Journal.Rollouts.Select(Playing.Story), limited.Journal.Rollouts.Select(Playing.Story));
        Assert.Null(report.Assessment.Diagnosis);
    }

    [Theory]
    [MemberData(nameof(Playing.BothLearners), MemberType = typeof(Playing))]
    public async Task The_rollout_under_way_is_finished_and_each_play_has_the_whole_limit(string learner)
    {
        var agent = new Agent(BookRobot.Repertoire, null, new() { Learner = Learners.Named(learner) });
        var first = await PlayAsync(agent, new BookRobot(), 15);

        var second = await PlayAsync(agent, new BookRobot(), 15);

        var last = agent.Journal.Rollouts[^1];
        Assert.InRange(second.Actions - first.Actions, 15, 14 + last.Actions);
        Assert.NotEqual(Outcome.Aborted, last.Outcome);
        Assert.Equal(CauseKind.LimitReached, second.Assessment.Diagnosis.Causes[^1].Kind);
    }

    [Fact]
    public async Task A_limit_that_goes_into_collection_is_told_as_such()
    {
        var report = await PlayAsync(new(BookRobot.Feeling), new BookRobot(), 10);

        Assert.Equal(10, report.Actions);
        Assert.Contains("collecting recordings", Assert.Single(report.Assessment.Diagnosis.Causes).Text);
    }

    [Theory]
    [InlineData(0, "No try has succeeded in")]
    [InlineData(1, "too few to prove the target of 80%")]
    [InlineData(2, "short of the target of 80%")]
    public async Task The_diagnosis_says_what_was_missing(int succeedsOnceIn, string missing)
    {
        var checks = 0;
        var robot = new DelegateRobot((_, _) => { }, null, _ => true, _ => succeedsOnceIn > 0 && checks++ % succeedsOnceIn == 0);
        var agent = new Agent(new() { Skills = [BookRobot.Grasping] });

        var report = await PlayAsync(agent, robot, succeedsOnceIn == 0 ? 2 : 10);

        var cause = Assert.Single(report.Assessment.Diagnosis.Causes);
        Assert.Matches("^The limit of [0-9]+ robot actions came first", cause.Text);
        Assert.Contains(missing, cause.Text);
    }

    [Fact]
    public async Task A_later_play_is_not_blamed_on_an_earlier_limit()
    {
        var agent = new Agent(BookRobot.Repertoire);
        await PlayAsync(agent, new BookRobot(), 5);

        await agent.PlayOn(new BookRobot(), 1);

        Assert.Null(agent.Report("grasping").Assessment.Diagnosis);
    }

    private static async Task<SkillReport> PlayAsync(Agent agent, IRobot robot, int limit)
    {
        await agent.PlayAsync(robot, new() { MaxActions = limit }, Token);
        return agent.Report("grasping");
    }
}
