using Knack.Bench.Paper;

namespace Knack.Cli;

internal sealed class BenchPaperCommand : KnackCommand
{
    private readonly BenchOptions options = new("bench-paper", usualRobots: 1000, mostRobots: 1_000_000);

    public BenchPaperCommand()
        : base("paper", "Reproduce the paper's convergence table and plots.", "knack bench paper --out plots") =>
        options.AddTo(this);

    public override async Task<ExitStatus> RunAsync(Invocation call)
    {
        ConvergenceBenchmark benchmark = new(options.Robots(call), options.Seed(call));
        string folder = options.MakeFolder(call);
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
