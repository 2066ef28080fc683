using System.CommandLine;

namespace Knack.Cli;

/// <summary>The options that the benchmarks share.</summary>
/// <param name="folder">The default folder for the plots, within the project folder.</param>
/// <param name="usualRobots">The default number of robots.</param>
/// <param name="mostRobots">The highest.</param>
internal sealed class BenchOptions(string folder, int usualRobots, int mostRobots)
{
    private readonly Option<int> robots = new("--robots")
    {
        Description = "How many simulated robots each figure averages.",
        HelpName = "N",
        DefaultValueFactory = _ => usualRobots,
    };

    private readonly Option<long> seed = new("--seed") { Description = "Fixes the robots' luck. Default: 0.", HelpName = "N" };

    private readonly Option<string?> output = new("--out")
    {
        Description = $"The folder for the SVG plots. Default: {folder} in the project folder.",
        HelpName = "DIR",
    };

    public void AddTo(Command command) => Array.ForEach<Option>([robots, seed, output], command.Add);

    public int Robots(Invocation call) => call.Get(robots) is var count && count >= 1 && count <= mostRobots
        ? count
        : throw new InputException($"--robots must be from 1 to {mostRobots:N0}.");

    public long Seed(Invocation call) => call.Get(seed);

    /// <summary>Call it before the work, so that a folder which cannot be written does not cost the whole run.</summary>
    public string MakeFolder(Invocation call)
    {
        string path = call.Get(output) is { Length: > 0 } given ? given : Path.Combine(call.ProjectFolder, folder);
        Directory.CreateDirectory(path);
        return path;
    }
}
