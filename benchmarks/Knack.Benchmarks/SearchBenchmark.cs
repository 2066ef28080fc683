using Knack.Bench;
using Knack.Bench.Cells;
using Knack.Bench.Worlds;
using Knack.Policies;

namespace Knack.Benchmarks;

/// <summary>
/// Lets the policy search try its rules in each shop cell itself, and sets the result beside the cell's expert.
/// </summary>
internal sealed class SearchBenchmark : IBenchmark
{
    private const int ExpertRuns = 2000;

    public string Name => "search";

    public async Task RunAsync(TextWriter output)
    {
        foreach (WorldKind kind in WorldKind.Groups.Single(group => group.Name == "shop").Kinds)
        {
            CodedCell cell = kind.MakeCell(seed: 0);
            Performance expert = cell.RunExpert(ExpertRuns, luckSeed: 0);
            (RulePolicy policy, Performance found) = new SearchTrial(cell).Run();
            await output.WriteLineAsync(
                $"{kind.Name}: {policy.Rules.Count} rules succeed in {found.Success:P1} of runs, "
                + $"with {found.Actions:0.0} actions; the expert in {expert.Success:P1}, with {expert.Actions:0.0}");
        }
    }
}
