using System.CommandLine;
using Knack.Bench.Worlds;
using Knack.Common;
using Knack.Skills;

namespace Knack.Cli;

internal sealed class BenchWorldsCommand : KnackCommand
{
    private readonly BenchOptions options = new("bench-worlds", usualRobots: 200, mostRobots: 100_000);

    private readonly Argument<string[]> worlds = new("WORLD")
    {
        Description = $"A group ({string.Join(", ", WorldKind.Groups.Select(group => group.Name))}; the first is the default), "
            + "all, or any of: "
            + $"{string.Join(", ", WorldKind.All.Select(kind => kind.Name))}.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string[]> learners = new("--learner")
    {
        Description = $"One of {string.Join(", ", Contender.All.Select(each => each.Name))}; may be repeated. Default: all.",
        HelpName = "NAME",
    };

    private readonly Option<bool> toTheEnd = new("--to-the-end")
    {
        Description = "Changes nothing: play is always followed to its end.",
    };

    private readonly Option<int?> maxReadings = new("--max-readings")
    {
        Description = "The readings that a policy may take in one run. Default: each world's own number.",
        HelpName = "N",
    };

    private readonly Option<bool> endsOnly = new("--ends-only")
    {
        Description = "Judge only the last policy, and not from when on it was a solution. This is quicker.",
    };

    public BenchWorldsCommand()
        : base(
            "worlds",
            "Compare the robot actions that learners need in simulated worlds.",
            "knack bench worlds tower latch --robots 50")
    {
        Add(worlds);
        Add(learners);
        Add(maxReadings);
        Add(endsOnly);
        Add(toTheEnd);
        options.AddTo(this);
    }

    private static IEnumerable<string> WorldNames =>
        WorldKind.Groups.Select(group => group.Name).Concat(WorldKind.All.Select(kind => kind.Name));

    public override async Task<ExitStatus> RunAsync(Invocation call)
    {
        Comparison comparison = new(options.Robots(call), options.Seed(call))
        {
            ToTheEnd = true,
            TracksSolved = !call.Get(endsOnly),
            MaxReadings = call.Get(maxReadings) is null or (>= 1 and <= NumberProblems.MaxReadings)
                ? call.Get(maxReadings)
                : throw new InputException($"--max-readings must be from 1 to {NumberProblems.MaxReadings}."),
        };
        WorldKind[] kinds = [.. call.Get(worlds).DefaultIfEmpty("standard").SelectMany(WorldsNamed).Distinct()];
        Contender[] contenders = [.. call.Get(learners) is [_, ..] names
            ? names.Distinct().Select(ContenderNamed)
            : Contender.All];
        string folder = options.MakeFolder(call);
        List<Standing> standings = [];
        foreach ((WorldKind kind, Contender contender) in kinds.SelectMany(kind => contenders.Select(each => (kind, each))))
        {
            if (contender.Fit(kind.Draw(comparison.Seed)) is null)
            {
                call.Terminal.Note($"{contender.Name} cannot play {kind.Name}, which has numbers.");
                continue;
            }

            if (call.Terminal.CanRedraw)
            {
                call.Terminal.Error.Write($"\r\e[K{kind.Name}, {contender.Name} ...");
            }

            standings.Add(await comparison.RunAsync(kind, contender, call.Cancellation));
        }

        WorldPlots.Save(standings, folder);
        call.Terminal.Note($"The plots are in {folder}.");
        if (call.Json)
        {
            call.Terminal.Json(StandingText.ToJson(standings, comparison));
        }
        else
        {
            StandingText.Print(standings, comparison, call.Terminal);
        }

        return ExitStatus.Done;
    }

    private static IEnumerable<WorldKind> WorldsNamed(string name) => name == "all"
        ? WorldKind.All
        : WorldKind.Groups.FirstOrDefault(group => group.Name == name).Kinds
            ?? [WorldKind.All.FirstOrDefault(kind => kind.Name == name) ?? throw new InputException(
                $"There is no world '{name}'. {Spelling.Suggest(name, WorldNames)}")];

    private static Contender ContenderNamed(string name) => Contender.All.FirstOrDefault(contender => contender.Name == name)
        ?? throw new InputException(
            $"There is no learner '{name}'. {Spelling.Suggest(name, Contender.All.Select(each => each.Name))}");
}
