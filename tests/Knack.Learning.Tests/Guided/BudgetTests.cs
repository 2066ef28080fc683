using Knack.Bench.Worlds;

namespace Knack.Learning.Tests.Guided;

public class BudgetTests
{
    [Theory]
    [InlineData("book-5", 45)]
    [InlineData("book-20", 75)]
    [InlineData("book-100", 250)]
    [InlineData("quarter-turn-20", 130)]
    [InlineData("misread-10", 90)]
    [InlineData("sparse", 240)]
    [InlineData("tower", 250)]
    [InlineData("latch", 190)]
    [InlineData("decoy", 400)]
    public async Task The_guided_learner_keeps_within_its_budget(string world, int budget)
    {
        Assert.InRange((await Run(world, "guided", robots: 40)).Mean, 10, budget);
    }

    [Fact]
    public async Task Every_further_world_is_solved_by_most_robots()
    {
        foreach (var world in FurtherWorlds.All.Where(kind => kind.Name != "large"))
        {
            Assert.True((await Run(world.Name, "guided", robots: 5)).Percentile(50) < 1000, world.Name);
        }
    }

    [Fact]
    public async Task Random_worlds_are_solved()
    {
        var standing = await Run("random", "guided", robots: 40);
        Assert.Equal(0, standing.Unreached);
        Assert.InRange(standing.Mean, 10, 200);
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
