using Knack.Bench.Worlds;

namespace Knack.Learning.Tests.Guided;

public class BudgetTests
{
    /// <summary>
    /// The figures are those of docs/benchmarks/worlds.md, where one robot in 40 fails at sorting. The mean of six robots has
    /// a standard error of about a fifth. Three play each world of numbers, which takes far longer to plan in.
    /// </summary>
    [Theory]
    [InlineData("book-5", 243, 0.92)]
    [InlineData("book-20", 305, 0.91)]
    [InlineData("book-100", 383, 0.91)]
    [InlineData("quarter-turn-20", 393, 0.90)]
    [InlineData("misread-10", 800, 0.85)]
    [InlineData("sparse", 580, 0.89)]
    [InlineData("tower", 493, 0.91)]
    [InlineData("latch", 465, 0.90)]
    [InlineData("decoy", 284, 0.92)]
    [InlineData("sticky", 421, 0.97)]
    [InlineData("foggy", 704, 0.92)]
    [InlineData("second-try", 361, 0.98)]
    [InlineData("two-senses", 465, 0.97)]
    [InlineData("sorting", 614, 0.95)]
    [InlineData("bar-steps", 586, 0.95)]
    [InlineData("bar-turn", 403, 0.96)]
    [InlineData("bar-place", 525, 0.95)]
    [InlineData("grip", 182, 0.96)]
    public async Task Play_ends_well_trained_as_soon_and_as_good_as_is_published(string world, int actions, double success)
    {
        var robots = NumberWorlds.All.Any(kind => kind.Name == world) ? 3 : 6;

        var standing = await new Comparison(robots) { ToTheEnd = true, TracksSolved = false }.RunAsync(
            WorldKind.All.Single(kind => kind.Name == world), Contender.All[0], TestContext.Current.CancellationToken);

        Assert.InRange(standing.Ended(SkillStatus.WellTrained), world == "sorting" ? robots - 1 : robots, robots);
        Assert.InRange(standing.MeanEnd, actions / 2.0, actions * 1.5);
        Assert.InRange(
            standing.Careers.Where(each => each.Status == SkillStatus.WellTrained).Average(each => each.RealSuccess),
            success - 0.03,
            1);
    }

    [Fact]
    public async Task Every_further_world_is_solved_by_most_robots()
    {
        foreach (var world in FurtherWorlds.All.Where(kind => kind.Name != "large"))
        {
            Assert.True((await Run(world.Name, "guided", robots: 3)).Percentile(50) < 1500, world.Name);
        }
    }

    [Fact]
    public async Task Random_worlds_are_solved()
    {
        var standing = await Run("random", "guided", robots: 20);
        Assert.InRange(standing.Unreached, 0, 1);
        Assert.InRange(standing.Percentile(50), 10, 150);
    }

    [Fact]
    public async Task A_bandit_learns_the_latch_but_cannot_compose()
    {
        Assert.Equal(0, (await Run("latch", "thompson", robots: 5)).Unreached);
        Assert.Equal(5, (await Run("quarter-turn-20", "thompson", robots: 5)).Unreached);
    }

    [Fact]
    public async Task R_max_composes_but_cannot_learn_what_it_cannot_feel()
    {
        Assert.InRange((await Run("quarter-turn-20", "r-max", robots: 9)).Percentile(50), 50, 400);
        Assert.InRange((await Run("latch", "r-max", robots: 5)).Unreached, 4, 5);
    }

    [Fact]
    public void The_exact_success_rate_with_faults_matches_the_arithmetic()
    {
        var play = Playground.Of(world => world.States(2).Behaviour(_ => 0, reliability: 0.8).Sensing(misread: 0.1), 0);
        var policy = new Policy("sense-0", new Dictionary<string, IReadOnlyList<string>> { [play.Reading(1)] = ["b000"] });

        // A fault or a misreading draws either state, so the behaviour works 90% of the time and 5% of readings are wrong.
        Assert.Equal(0.95 * (0.5 * (0.95 + 0.05 * 0.9) + 0.5 * 0.95 * 0.9), play.Scenario.RealSuccess(policy), 10);
        Assert.Equal(1, play.Scenario.Solved(policy), 10);
    }

    private static Task<Standing> Run(string world, string learner, int robots) => new Comparison(robots).RunAsync(
        WorldKind.All.Single(kind => kind.Name == world),
        Contender.All.Single(contender => contender.Name == learner),
        TestContext.Current.CancellationToken);
}
