using Knack.Bench.Cells;
using Knack.Bench.Worlds;
using Knack.Common;
using Knack.Policies;

namespace Knack.Learning.Tests.Guided;

public class ShopTests
{
    [Theory]
    [InlineData("singulate")]
    [InlineData("thread")]
    [InlineData("glue")]
    [InlineData("dose")]
    [InlineData("hot-block")]
    [InlineData("focus")]
    public void Given_the_true_cell_the_search_comes_within_two_points_of_its_expert(string name)
    {
        var cell = Kind(name).MakeCell(seed: 0);
        var expert = cell.RunExpert(runs: 2000, luckSeed: 0);

        var (policy, found) = new SearchTrial(cell).Run();

        Assert.InRange(found.Success, expert.Success - 0.02, 1);
        Assert.InRange(found.Actions, 1, 1.5 * expert.Actions);
        Assert.InRange(policy.Rules.Count, 2, 7);
    }

    [Fact]
    public async Task A_peg_is_held_against_its_hole_in_one_condition()
    {
        var policy = await SolveAsync("peg-hole");

        Assert.Contains(policy.Rules[0].When, condition =>
            condition.Measures().Select(each => each.Measure).Order().ToList() is ["hole_x", "peg_x"] or ["hole_y", "peg_y"]);
    }

    [Theory]
    [InlineData("thread", "torque")]
    [InlineData("variants", "intensity")]
    public async Task The_cell_is_solved_by_rules_that_follow_no_noise(string name, string noise) =>
        Assert.False(Follows(await SolveAsync(name), noise));

    /// <summary>About one robot in eight keeps a small term in the humidity, as the first of these does.</summary>
    [Fact]
    public async Task Most_robots_glue_by_rules_that_do_not_follow_the_humidity()
    {
        List<RulePolicy> policies =
        [
            await SolveAsync("glue"),
            await SolveAsync("glue", robot: 1),
            await SolveAsync("glue", robot: 2, leastSuccess: 0.85 - Career.SolvedMargin),
        ];

        Assert.InRange(policies.Count(policy => Follows(policy, "humidity")), 0, 1);
    }

    [Fact]
    public async Task A_latch_that_shows_in_no_reading_is_pressed_before_the_pull()
    {
        var policy = await SolveAsync("machine-door");

        Assert.Contains(policy.Rules, rule => rule.Steps.DistinctBy(step => step.Name).Count() > 1);
    }

    [Fact]
    public async Task A_move_with_several_outcomes_is_followed_by_a_look()
    {
        var policy = await SolveAsync("towel");

        Assert.Contains(policy.Rules, rule => rule.LookAgainAfter is not null);
    }

    [Fact]
    public async Task A_sheet_is_steered_in_from_beyond_the_view_of_its_sensors()
    {
        var policy = await SolveAsync("sheet-register");

        Assert.Contains(policy.Rules.SelectMany(rule => rule.Formulas()), formula => formula.Value is not Constant);
    }

    private static WorldKind Kind(string name) => WorldKind.All.Single(kind => kind.Name == name);

    private static bool Follows(RulePolicy policy, string measure) =>
        policy.Rules.SelectMany(rule => rule.Measures()).Any(used => used.Measure == measure);

    private static async Task<RulePolicy> SolveAsync(string name, int robot = 0, double leastSuccess = 0.85)
    {
        var (seed, token) = (SeededRandom.Derive(0, robot), TestContext.Current.CancellationToken);
        var cell = Kind(name).Draw(seed);
        Agent agent = new(cell.Repertoire, options: new() { Seed = SeededRandom.Derive(seed, 0) });
        await agent.PlayAsync(cell.RobotForPlay(), cancellation: token);
        var report = agent.Report(cell.Skill.Name);
        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.InRange(report.Actions, 1, Career.SolvedWithin);
        Assert.InRange(await new Examiner(cell, agent, token).SuccessAsync(report.RulePolicy), leastSuccess, 1);
        return report.RulePolicy;
    }
}
