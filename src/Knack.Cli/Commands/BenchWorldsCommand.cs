using System.CommandLine;
using Knack.Bench.Worlds;

namespace Knack.Cli;

internal sealed class BenchWorldsCommand : KnackCommand
{
    private readonly BenchOptions options = new("bench-worlds", usualRobots: 200, mostRobots: 100_000);

    private readonly Argument<string[]> worlds = new("WORLD")
    {
        Description = "standard (the default), further, hopeless, all, or any of: "
            + $"{string.Join(", ", WorldKind.All.Select(kind => kind.Name))}.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string[]> learners = new("--learner")
    {
        Description = "guided, paper, thompson or r-max; may be repeated. Default: all four.",
        HelpName = "NAME",
    };

    private readonly Option<bool> toTheEnd = new("--to-the-end")
    {
        Description = "Also report when the guided learner ends play by itself, and how good its policy then is.",
    };

    public BenchWorldsCommand()
        : base(
            "worlds",
            "Compare the robot actions that learners need in simulated worlds.",
            "knack bench worlds tower latch --robots 50")
    {
        Add(worlds);
        Add(learners);
        Add(toTheEnd);
        options.AddTo(this);
    }

    public override async Task<ExitStatus> RunAsync(Invocation call)
    {
        Comparison comparison = new(options.Robots(call), options.Seed(call)) { ToTheEnd = call.Get(toTheEnd) };
        WorldKind[] kinds = [.. call.Get(worlds).DefaultIfEmpty("standard").SelectMany(WorldsNamed).Distinct()];
        Contender[] contenders = [.. call.Get(learners) is [_, ..] names
            ? names.Distinct().Select(ContenderNamed)
            : Contender.All];
        string folder = options.MakeFolder(call);
        List<Standing> standings = [];
        foreach ((WorldKind kind, Contender contender) in kinds.SelectMany(kind => contenders.Select(each => (kind, each))))
        {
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
            call.Terminal.Json(standings.Select(ToJson));
        }
        else
        {
            PrintActions(standings, comparison.Robots, call.Terminal);
            PrintEnds([.. standings.Where(standing => standing.Ends.Count > 0)], call.Terminal);
        }

        return ExitStatus.Done;
    }

    private static IEnumerable<WorldKind> WorldsNamed(string name) => name switch
    {
        "standard" => StandardWorlds.All,
        "further" => FurtherWorlds.All.Concat(RandomWorlds.All),
        "hopeless" => HopelessWorlds.All,
        "all" => WorldKind.All,
        _ => [WorldKind.All.FirstOrDefault(kind => kind.Name == name)
            ?? throw new InputException(
                $"There is no world '{name}'. {Spelling.Suggest(name, WorldKind.All.Select(kind => kind.Name))}")],
    };

    private static Contender ContenderNamed(string name) => Contender.All.FirstOrDefault(contender => contender.Name == name)
        ?? throw new InputException(
            $"There is no learner '{name}'. {Spelling.Suggest(name, Contender.All.Select(each => each.Name))}");

    private static object ToJson(Standing standing) => new
    {
        standing.World,
        WorldKind.All.Single(kind => kind.Name == standing.World).Summary,
        standing.Learner,
        Robots = standing.Careers.Count,
        Actions = standing.Mean,
        standing.StandardError,
        Median = standing.Percentile(50),
        Percentile90 = standing.Percentile(90),
        standing.Unreached,
        End = standing.Ends is not [_, ..] ends ? null : new
        {
            Actions = ends.Average(end => end.Actions),
            Success = ends.Average(end => end.RealSuccess),
            WellTrained = standing.Ended(SkillStatus.WellTrained),
            BelowTarget = ends.Count(end => end.IsOverrated),
            Stuck = standing.Ended(SkillStatus.Stuck),
        },
    };

    private static void PrintActions(List<Standing> standings, int robots, Terminal terminal)
    {
        terminal.Line($"Robot actions until the policy solves 90% of start states, over {robots:N0} robots:");
        terminal.Line("mean ± standard error (90th percentile)");
        terminal.Line();
        terminal.Table(
            ["world", .. standings.Select(standing => standing.Learner).Distinct()],
            standings.GroupBy(standing => standing.World)
                .Select(IReadOnlyList<string> (world) => [world.Key, .. world.Select(Cell)]));
        if (standings.Exists(standing => standing.Unreached > 0))
        {
            terminal.Line();
            terminal.Line(
                $"> marks a lower bound: in brackets, the robots that had not got there after {Comparison.Limit:N0} actions.");
        }

        static string Cell(Standing standing) => standing.Unreached > 0
            ? $"> {standing.Mean:N0} [{standing.Unreached}]"
            : $"{standing.Mean:N0} ± {standing.StandardError:N0} ({standing.Percentile(90):N0})";
    }

    private static void PrintEnds(Standing[] standings, Terminal terminal)
    {
        if (standings.Length > 0)
        {
            terminal.Line();
            terminal.Line("When the guided learner ends play by itself:");
            terminal.Line();
            terminal.Table(
                ["world", "actions", "success with faults", "well-trained", "of those, below target", "stuck", "still playing"],
                standings.Select(Row));
        }

        static IReadOnlyList<string> Row(Standing standing) =>
        [
            standing.World,
            $"{standing.Ends.Average(end => end.Actions):N0}",
            $"{100 * standing.Ends.Average(end => end.RealSuccess):0}%",
            $"{standing.Ended(SkillStatus.WellTrained)}",
            $"{standing.Ends.Count(end => end.IsOverrated)}",
            $"{standing.Ended(SkillStatus.Stuck)}",
            $"{standing.Careers.Count - standing.Ends.Count}",
        ];
    }
}
