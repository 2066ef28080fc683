using Knack.Bench.Worlds;
using Knack.Learning.Guided;
using Knack.Learning.Guided.Judging;

namespace Knack.Learning.Tests.Guided;

public class FigureTests
{
    [Theory]
    [InlineData(0.3)]
    [InlineData(0.7)]
    [InlineData(0.78)]
    [InlineData(0.82)]
    [InlineData(0.86)]
    [InlineData(0.97)]
    public void The_interval_holds_the_true_rate_nine_times_in_ten_when_the_judge_ends_play(double rate)
    {
        Assert.InRange(ChanceOfMissing(rate, (successes, trials) => SuccessFigure.Of(successes, trials)), 0, 0.1);
    }

    [Fact]
    public void An_ordinary_interval_would_not()
    {
        Assert.InRange(ChanceOfMissing(0.82, (successes, trials) => Estimate.FromCounts(successes, trials)), 0.15, 1);
    }

    [Fact]
    public void Starts_without_a_trial_lower_the_figure_and_widen_its_interval()
    {
        var figure = SuccessFigure.Of([new(0.6, 100, 100), new(0.4, 0, 0)]);

        Assert.InRange(figure.Mean, 0.59, 0.6);
        Assert.InRange(figure.Low, 0.55, 0.6);
        Assert.Equal(1, figure.High);
    }

    [Theory]
    [InlineData("guided", "book-5 misread-10 latch sticky foggy second-try weak-60 weak-75 jammed jammed-unfelt bar-turn grip")]
    [InlineData("paper", "book-5 misread-10 decoy weak-60 weak-75 jammed-small jammed-rare jammed-unfelt")]
    public async Task The_interval_holds_the_true_rate_in_many_kinds_of_cell_at_every_status(string learner, string worlds)
    {
        var contender = Contender.All.Single(each => each.Name == learner);
        List<FigureCheck> checks = [];
        foreach (var (seed, world) in Enumerable.Repeat(worlds.Split(' '), Fuzz.Rounds(3)).SelectMany(each => each).Index())
        {
            checks.AddRange(await FigureCheck.PlayAsync(
                contender.Fit(Playground.World(world, seed)),
                contender.Variants[0] with { Seed = seed },
                TestContext.Current.CancellationToken));
        }

        Assert.All(Enum.GetValues<SkillStatus>(), status =>
        {
            var same = checks.FindAll(each => each.Status == status);
            Assert.InRange(same.Count, 5, int.MaxValue);
            Assert.InRange(same.Count(each => each.IsTooHigh || each.IsTooLow), 0, Math.Ceiling(0.1 * same.Count));
        });

        // An interval from 0 to 1 would hold anything.
        var trained = checks.Where(each => each.Status == SkillStatus.WellTrained);
        Assert.InRange(trained.Average(each => each.Figure.High - each.Figure.Low), 0, 0.4);
    }

    [Theory]
    [InlineData(0.12, 0)]
    [InlineData(0.12, 1)]
    [InlineData(0.6, 2)]
    public async Task A_policy_that_refuses_some_numbers_says_so_and_its_figure_counts_them(double beyondReach, int seed)
    {
        // The part lies from 0 to 1, and the push is forbidden on the far side.
        var (random, token) = (new Common.SeededRandom(seed), TestContext.Current.CancellationToken);
        var (x, held) = (0.0, false);
        DelegateRobot robot = new(
            (_, state) => (x, held) = (state is null ? random.NextDouble() : 0.15, false),
            _ => new(new Dictionary<string, double?> { ["x"] = x + 0.004 * random.NextDouble() }),
            move =>
            {
                x += move.Name == "push" ? move.Values["metres"] : 0;
                held = move.Name == "lift" && Math.Abs(x - 0.15) < 0.08;
                return true;
            },
            _ => held);
        Prohibition farSide = new("push", []) { Ranges = [new("x", 1 - beyondReach)] };
        Agent agent = new(
            new()
            {
                Behaviours = [new("push") { Parameters = [new("metres", -1, 0.2)] }],
                Sensing = [new("camera") { Measures = [new("x")] }],
                Skills = [new("pick", new("lift"), "held") { WorksIn = "taught", Forbidden = [farSide] }],
            },
            options: new() { Seed = seed });
        await agent.PlayAsync(robot, new() { Rollouts = 300 }, token);

        List<Rollout> runs = [];
        while (runs.Count < 1000)
        {
            runs.Add(await agent.RunAsync(robot, "pick", new() { Reset = true }, token));
        }

        var assessment = agent.Report("pick").Assessment;
        Assert.InRange(assessment.Refused, 0.03, 0.8);
        Assert.Equal(runs.Average(run => run.Declined ? 1 : 0), assessment.Refused, 0.08);
        var truth = runs.Average(run => run.Outcome == Outcome.Success ? 1 : 0);
        Assert.InRange(truth, assessment.Success.Low, assessment.Success.High);
    }

    /// <summary>Exact, by carrying the chance of every count of successes at which play goes on, for a target of 0.8.</summary>
    private static double ChanceOfMissing(double rate, Func<int, int, Estimate> interval)
    {
        const int MostTrials = 300;
        double[] open = [1];
        var missed = 0.0;
        for (var n = 1; n <= MostTrials; n++)
        {
            open = [.. Enumerable.Range(0, n + 1)
                .Select(k => open.ElementAtOrDefault(k - 1) * rate + open.ElementAtOrDefault(k) * (1 - rate))];
            for (var k = 0; k <= n; k++)
            {
                var seen = (double)k / n;
                var odds = seen >= 0.8 ? SequentialTest.OddsAbove(seen, n, 0.8) : SequentialTest.OddsBelow(seen, n, 0.8);
                if (open[k] > 0 && (odds >= Settings.VerdictOdds || n == MostTrials))
                {
                    var figure = interval(k, n);
                    missed += rate < figure.Low || rate > figure.High ? open[k] : 0;
                    open[k] = 0;
                }
            }
        }

        return missed;
    }
}
