using System.Collections.Concurrent;
using Knack.Bench.Worlds;

namespace Knack.Benchmarks;

/// <summary>Holds the reported success figure against the true rate, in every world and at every status.</summary>
internal sealed class FigureBenchmark : IBenchmark
{
    private const int Robots = 3;

    /// <summary>The other groups are coded cells, which take far longer to play or are kept for a first look.</summary>
    private static readonly string[] Played = ["standard", "further", "hopeless", "cells", "numbers", "coupled", "held-out"];

    public string Name => "figure";

    public async Task RunAsync(TextWriter output)
    {
        List<WorldKind> kinds = [.. WorldKind.Groups
            .Where(group => Played.Contains(group.Name))
            .SelectMany(group => group.Kinds)];
        foreach (Contender contender in Contender.All.Where(each => Learners.Named(each.Name) is not null))
        {
            ConcurrentQueue<FigureCheck> checks = [];
            await Parallel.ForAsync(0, kinds.Count * Robots, async (seed, cancellation) =>
            {
                if (contender.Fit(kinds[seed % kinds.Count].Draw(seed)) is { } scenario)
                {
                    AgentOptions options = contender.Variants[0] with { Seed = seed };
                    (await FigureCheck.PlayAsync(scenario, options, cancellation)).ForEach(checks.Enqueue);
                }
            });
            foreach (IGrouping<SkillStatus, FigureCheck> same in checks.GroupBy(each => each.Status).OrderBy(each => each.Key))
            {
                double error = same.Average(each => each.Figure.Mean - each.Truth);
                output.WriteLine(
                    $"{contender.Name}, {same.Key}: {same.Count()} figures, {same.Count(each => each.IsTooHigh)} too high and "
                    + $"{same.Count(each => each.IsTooLow)} too low; "
                    + $"the best guess is off by {100 * error:+0.0;-0.0} points on average");
            }

            // Every reset and measure of these worlds is sound.
            int Warned(string of) => checks.Count(check => Warns(check, of));
            output.WriteLine(
                $"{contender.Name}: of {checks.Count} reports, {Warned("The reset")} wrongly doubt the reset, "
                + $"and {Warned("could not be true")} a number");
        }
    }

    private static bool Warns(FigureCheck check, string of) =>
        check.Warnings.Any(text => text.Contains(of, StringComparison.Ordinal));
}
