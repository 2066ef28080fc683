using System.CommandLine;
using Knack.Bench.Paper;

namespace Knack.Cli;

internal sealed class BenchPaperCommand : KnackCommand
{
    private const int MostRobots = 1_000_000;

    private readonly Option<int> robots = new("--robots")
    {
        Description = "How many simulated robots each figure averages.",
        HelpName = "N",
        DefaultValueFactory = _ => 1000,
    };

    private readonly Option<long> seed = new("--seed") { Description = "Fixes the robots' luck. Default: 0.", HelpName = "N" };

    private readonly Option<string?> output = new("--out")
    {
        Description = "The folder for the four SVG plots. Default: bench-paper in the project folder.",
        HelpName = "DIR",
    };

    public BenchPaperCommand()
        : base("paper", "Reproduce the paper's convergence table and plots.", "knack bench paper --out plots")
    {
        Add(robots);
        Add(seed);
        Add(output);
    }

    public override async Task<ExitStatus> RunAsync(Invocation call)
    {
        ConvergenceBenchmark benchmark = call.Get(robots) is >= 1 and <= MostRobots and int count
            ? new(count, call.Get(seed))
            : throw new InputException($"--robots must be from 1 to {MostRobots:N0}.");
        string folder = call.Get(output) is { Length: > 0 } given ? given : Path.Combine(call.ProjectFolder, "bench-paper");

        // Made first, so that a folder which cannot be written does not cost the whole run.
        Directory.CreateDirectory(folder);
        List<Convergence> table = [];
        foreach (Variant variant in Variant.All)
        {
            foreach (int behaviours in Variant.BehaviourCounts)
            {
                if (call.Terminal.CanRedraw)
                {
                    call.Terminal.Error.Write($"\r\e[K{variant.Name}, J = {behaviours} ...");
                }

                table.Add(await benchmark.RunAsync(variant, behaviours, call.Cancellation));
            }
        }

        ConvergencePlots.Save(table, folder);
        call.Terminal.Note($"The plots are in {folder}.");
        if (call.Json)
        {
            call.Terminal.Json(table.Select(cell => new
            {
                Variant = cell.Variant.Name,
                cell.Behaviours,
                cell.Rollouts,
                cell.Published,
                cell.Baseline,
                cell.Actions,
            }));
        }
        else
        {
            Print(table, benchmark.Robots, call.Terminal);
        }

        return ExitStatus.Done;
    }

    private static void Print(List<Convergence> table, int robots, Terminal terminal)
    {
        terminal.Line($"Rollouts until 90% of {robots:N0} robots choose the right preparation, among J behaviours:");
        terminal.Line();
        terminal.Table(
            ["variant", "J", "rollouts", "published", "baseline 13 J", "robot actions"],
            table.Select(IReadOnlyList<string> (cell) =>
            [
                cell.Variant.Name,
                $"{cell.Behaviours}",
                cell.Rollouts is null ? $"> {ConvergenceBenchmark.Horizon}" : $"{cell.Rollouts}",
                cell.Published is null ? $"> {Variant.PublishedHorizon}" : $"{cell.Published}",
                $"{cell.Baseline}",
                cell.Actions is null ? "-" : $"{cell.Actions}",
            ]));
    }
}
