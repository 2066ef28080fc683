using System.Xml.Linq;
using Knack.Bench.Paper;

namespace Knack.Learning.Tests.Paper;

public class ConvergenceTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>The figures are those of an independent implementation of the same reading of the paper.</summary>
    [Theory]
    [InlineData("plain", 5, 58)]
    [InlineData("active", 5, 52)]
    [InlineData("creative", 5, 64)]
    [InlineData("plain", 20, 263)]
    [InlineData("active", 20, 224)]
    [InlineData("creative", 15, 308)]
    public async Task A_thousand_robots_converge_within_15_percent_of_the_reference(string variant, int behaviours, int reference)
    {
        var column = Variant.All.Single(each => each.Name == variant);

        var cell = await new ConvergenceBenchmark(1000, 0).RunAsync(column, behaviours, Token);

        Assert.InRange(cell.Rollouts.Value, 0.85 * reference, 1.15 * reference);
    }

    [Fact]
    public async Task The_curves_depend_on_the_seed_but_not_on_the_number_of_threads()
    {
        Task<Convergence> RunAsync(int seed, int threads) =>
            new ConvergenceBenchmark(30, seed) { Threads = threads }.RunAsync(Variant.All[2], 10, Token);

        var (alone, together, other) = (await RunAsync(1, 1), await RunAsync(1, 5), await RunAsync(2, 1));

        Assert.Equal(alone.Right, together.Right);
        Assert.Equal(alone.MeanActions, together.MeanActions);
        Assert.NotEqual(alone.Right, other.Right);
    }

    [Fact]
    public void The_figure_is_the_first_rollout_at_the_target_counted_from_one()
    {
        var cell = new Convergence(Variant.All[0], 5, [0.2, 0.89, 0.9, 0.8, 1], [3, 4, 4.2, 4, 4]);

        Assert.Equal((3, 11, 57, 65), (cell.Rollouts, cell.Actions, cell.Published, cell.Baseline));
        Assert.Null((cell with { Right = [0.2, 0.89] }).Rollouts);
    }

    [Fact]
    public void The_four_plots_are_drawn_even_if_no_figure_was_reached()
    {
        using var folder = new TempFolder();

        ConvergencePlots.Save([.. Variant.All.Select(variant => new Convergence(variant, 5, [0.2, 0.3], [3, 4]))], folder.Path);

        var files = Directory.GetFiles(folder.Path).Order().ToList();
        Assert.Equal(["active.svg", "convergence.svg", "creative.svg", "plain.svg"], files.Select(Path.GetFileName));
        Assert.All(files, file => Assert.Contains("rollouts", XDocument.Load(file).Root.Value));
    }
}
