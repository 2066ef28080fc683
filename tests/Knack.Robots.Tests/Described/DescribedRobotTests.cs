namespace Knack.Robots.Tests.Described;

public class DescribedRobotTests
{
    private static readonly World Box = Worlds.Parse(Worlds.Box);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("fill", "closed", 0.75)]
    [InlineData("unjam", "jammed", 1)]
    public async Task A_reset_draws_from_the_start_states_of_its_skill(string skill, string state, double share)
    {
        var shares = await Worlds.SharesAsync(Box, async robot =>
        {
            await robot.ResetAsync(skill, null, Token);
            return robot.TrueState;
        });

        Assert.Equal(share, shares[state], 0.025);
    }

    [Theory]
    [InlineData("open", "toggle", "closed", 0.8)]
    [InlineData("closed", "toggle", "open", 0.8)]
    [InlineData("closed", "toggle", "jammed", 0.2)]
    [InlineData("filled", "toggle", "filled", 0.8)]
    [InlineData("jammed", "shake", "open", 0.2)]
    [InlineData("filled", "shake", "closed", 1)]
    public async Task A_behaviour_has_its_effect_as_often_as_described(string from, string behaviour, string to, double share)
    {
        var shares = await Worlds.SharesAsync(Box, async robot =>
        {
            await robot.ResetAsync("fill", from, Token);
            await robot.BehaveAsync(new(behaviour), Token);
            return robot.TrueState;
        });

        Assert.Equal(share, shares[to], 0.025);
    }

    [Theory]
    [InlineData("closed", "lid", "closed", 1)]
    [InlineData("filled", "lid", "open", 1)]
    [InlineData("jammed", "lid", "open", 0.1)]
    [InlineData("filled", "guess", "closed", 0.75)]
    public async Task A_sensing_action_is_confused_as_often_as_described(string state, string sensing, string read, double share)
    {
        var shares = await Worlds.SharesAsync(Box, async robot =>
        {
            await robot.ResetAsync("fill", state, Token);
            return (await robot.SenseAsync(sensing, Token)).State;
        });

        Assert.Equal(share, shares[read], 0.025);
    }

    [Fact]
    public async Task A_behaviour_is_cut_short_only_where_it_trips_and_checks_follow_the_state()
    {
        var robot = new DescribedRobot(Box) { TrueState = "closed" };
        Assert.Equal(new BehaviourResult(false, "force limit"), await robot.BehaveAsync(new("drop"), Token));
        Assert.False(await robot.CheckAsync("full", Token));

        robot.TrueState = "open";
        Assert.True((await robot.BehaveAsync(new("drop"), Token)).Ok);
        Assert.True(await robot.CheckAsync("full", Token));
    }

    [Fact]
    public async Task Actions_advance_the_clock_and_sensing_can_disturb_the_state()
    {
        var robot = new DescribedRobot(Box);

        await robot.ResetAsync("fill", "open", Token);
        await robot.SenseAsync("knock", Token);
        Assert.Equal("closed", robot.TrueState);
        await robot.BehaveAsync(new("toggle"), Token);

        Assert.Equal(TimeSpan.FromSeconds(13.5), robot.Clock.GetElapsedTime(0));
    }

    [Fact]
    public async Task After_a_reseed_nothing_depends_on_what_came_before()
    {
        var used = new DescribedRobot(Box);
        await TraceAsync(used, 1);

        Assert.Equal(await TraceAsync(new DescribedRobot(Box), 2), await TraceAsync(used, 2));
        Assert.NotEqual(await TraceAsync(used, 2), await TraceAsync(used, 3));
    }

    [Fact]
    public async Task An_unknown_name_is_a_robot_fault_with_a_suggestion()
    {
        var robot = new DescribedRobot(Box);

        var fault = await Assert.ThrowsAsync<RobotFaultException>(async () => await robot.BehaveAsync(new("togle"), Token));

        Assert.Contains("Did you mean 'toggle'?", fault.Message);
    }

    [Fact]
    public async Task A_reset_to_a_reading_leaves_a_state_that_feels_so()
    {
        var world = Worlds.Parse("""
            states: [left, right, gone]
            start: [left, right]
            sensing: {weigh: {readings: {left: heavy, right: heavy, gone: light}}}
            """);

        var shares = await Worlds.SharesAsync(world, async robot =>
        {
            await robot.ResetAsync("lift", "heavy", Token);
            return robot.TrueState;
        });

        Assert.Equal(["left", "right"], shares.Keys.Order());
    }

    [Fact]
    public void The_judge_works_out_a_policy_exactly()
    {
        var fill = new Skill("fill", new("drop"), "full");
        var policy = new Policy("lid", new Dictionary<string, IReadOnlyList<string>> { ["open"] = [], ["closed"] = ["toggle"] });
        var judge = new PolicyJudge(Box);

        Assert.Equal(1, judge.Success(fill, policy));
        Assert.Equal(0.25, judge.Success(fill, new("none", new Dictionary<string, IReadOnlyList<string>>())));
        Assert.Equal(0, judge.Success(fill, policy, "jammed"));
    }

    private static async Task<string> TraceAsync(DescribedRobot robot, long seed)
    {
        robot.Reseed(seed);
        await robot.ResetAsync("fill", null, Token);
        await robot.BehaveAsync(new("toggle"), Token);
        return robot.TrueState + string.Join(' ', (await robot.SenseAsync("knock", Token)).Recording.Values.ToArray());
    }
}
