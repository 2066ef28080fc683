namespace Knack.Tests.Play;

public sealed class ResetLimitTests
{
    private readonly BookRobot robot = new();

    private int ResetsHeard => robot.Log.Count(request => request.StartsWith("reset", StringComparison.Ordinal));

    [Theory]
    [MemberData(nameof(Playing.BothLearners), MemberType = typeof(Playing))]
    public async Task Each_play_makes_all_its_resets_and_not_one_more(string learner)
    {
        var agent = new Agent(BookRobot.Repertoire, null, new() { Learner = Learners.Named(learner) });
        await PlayAsync(agent, new() { MaxResets = 3 });

        var report = await PlayAsync(agent, new() { MaxResets = 4 });

        Assert.Equal((7, 7, 7), (ResetsHeard, report.Resets, report.Rollouts));
        Assert.StartsWith("The limit of 4 resets came first. The next one was needed to begin a rollout.", Limit(report));
    }

    [Fact]
    public async Task Play_that_is_done_with_its_last_reset_has_no_diagnosis()
    {
        var needed = (await PlayAsync(new(BookRobot.Repertoire), new())).Resets;

        var report = await PlayAsync(new(BookRobot.Repertoire), new() { MaxResets = needed });

        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.Null(report.Assessment.Diagnosis);
    }

    [Fact]
    public async Task With_no_reset_allowed_nothing_moves()
    {
        var report = await PlayAsync(new(BookRobot.Repertoire), new() { MaxResets = 0 });

        Assert.Empty(robot.Log);
        Assert.EndsWith("No rollout has been played yet. Allow more resets.", Limit(report));
    }

    [Theory]
    [InlineData(null, 2)]
    [InlineData("turn-1", 8)]
    public async Task Collection_counts_and_goes_on_for_as_long_as_it_needs_no_reset(string? cycle, int recordings)
    {
        var agent = new Agent(BookRobot.Feeling with { Skills = [BookRobot.Feeling.Skills[0] with { Cycle = cycle }] });

        var report = await PlayAsync(agent, new() { MaxResets = 2 });

        Assert.Equal((2, 2, recordings), (ResetsHeard, report.Resets, agent.Journal.Haptics.Count));
        Assert.Contains("needed to collect a recording", Limit(report));
    }

    [Fact]
    public async Task Each_skill_has_the_whole_limit()
    {
        var second = BookRobot.Grasping with { Name = "b" };
        var agent = new Agent(BookRobot.Repertoire with { Skills = [BookRobot.Grasping, second] });

        var first = await PlayAsync(agent, new() { MaxResets = 2 });

        Assert.Equal((2, 2), (first.Resets, agent.Report("b").Resets));
    }

    [Theory]
    [InlineData(true, null, "The test has no verdict yet.")]
    [InlineData(false, 9, "Not all the rollouts that were asked for have been played.")]
    public async Task The_limit_also_ends_the_test_or_the_budget_of_a_trained_skill(bool prove, int? rollouts, string missing)
    {
        var agent = new Agent(BookRobot.Repertoire);
        var before = (await PlayAsync(agent, new())).Resets;

        var report = await PlayAsync(agent, new() { Prove = prove, Rollouts = rollouts, MaxResets = 2 });

        Assert.Equal(before + 2, ResetsHeard);
        Assert.Contains(missing, Limit(report));
    }

    [Fact]
    public async Task A_negative_limit_is_refused()
    {
        var agent = new Agent(BookRobot.Repertoire);

        var error = await Assert.ThrowsAsync<InputException>(() => PlayAsync(agent, new() { MaxResets = -1 }));

        Assert.Contains("at least 0", error.Message);
    }

    private static string Limit(SkillReport report) =>
        Assert.Single(report.Assessment.Diagnosis.Causes, cause => cause.Kind == CauseKind.LimitReached).Text;

    private async Task<SkillReport> PlayAsync(Agent agent, PlayOptions options)
    {
        await agent.PlayAsync(robot, options, TestContext.Current.CancellationToken);
        return agent.Report("grasping");
    }
}
