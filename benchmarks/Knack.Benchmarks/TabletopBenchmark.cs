using Knack.Projects;
using Knack.Tabletop;

namespace Knack.Benchmarks;

/// <summary>Learns the tabletop project from nothing on three seeds, and tries each skill in fresh situations.</summary>
internal class TabletopBenchmark : IBenchmark
{
    private const int Situations = 100;

    private static readonly int[] Seeds = [1, 2, 3];

    public virtual string Name => "tabletop";

    protected virtual LearnerKind Learner => Learners.Guided;

    protected virtual string Template => "tabletop";

    /// <summary>The skills to learn, or none for all.</summary>
    protected virtual string[] Skills => [];

    public async Task RunAsync(TextWriter output)
    {
        using Project project = Project.Load(Path.Combine(AppContext.BaseDirectory, Template));
        List<Result>[] runs = await Task.WhenAll(Seeds.Select(seed => Task.Run(() => MeasureAsync(project, seed))));
        output.WriteLine($"Successes in {Situations} situations, for the seeds {string.Join(" / ", Seeds)}:");
        output.WriteLine("| skill | basic behaviour alone | after play | rollouts | resets | robot actions | sensing |");
        output.WriteLine("|---|---|---|---|---|---|---|");
        foreach (IGrouping<string, Result> skill in runs.SelectMany(run => run).GroupBy(result => result.Report.Name))
        {
            Func<Result, object>[] columns =
            [
                r => r.Alone, r => r.Learnt, r => r.Report.Rollouts, r => r.Report.Resets, r => r.Report.Actions,
                r => r.Report.Policy.Sensing,
            ];
            IEnumerable<string> cells = columns.Select(column => string.Join(" / ", skill.Select(column)));
            output.WriteLine($"| `{skill.Key}` | {string.Join(" | ", cells)} |");
        }

        foreach ((int seed, List<Result> run) in Seeds.Zip(runs))
        {
            output.WriteLine($"\nSeed {seed}:");
            foreach (SkillReport report in run.Select(result => result.Report))
            {
                IEnumerable<string> ways = report.Policy.Preparations
                    .Select(way => $"{way.Key}: {string.Join(", ", way.Value.DefaultIfEmpty("void"))}");
                output.WriteLine($"  {report.Name} ({report.Status}) {string.Join("; ", ways)}");
            }
        }
    }

    /// <summary>The skill as it is to be played, given the template's.</summary>
    protected virtual Skill Amend(Skill skill) => skill;

    private async Task<List<Result>> MeasureAsync(Project project, int seed)
    {
        using TabletopRobot robot = new();
        Repertoire repertoire = project.Repertoire with { Skills = [.. project.Repertoire.Skills.Select(Amend)] };
        Agent agent = new(repertoire, options: new() { Learner = Learner, Seed = seed });
        await agent.PlayAsync(robot, project.File.PlayOptions with { Skills = Skills });
        List<Result> results = [];
        foreach (string skill in Skills is [] ? project.Repertoire.Skills.Select(each => each.Name) : Skills)
        {
            (int alone, int learnt) = (await CountAsync(skill, basicOnly: true), await CountAsync(skill, basicOnly: false));
            results.Add(new(agent.Report(skill), alone, learnt));
        }

        return results;

        async Task<int> CountAsync(string skill, bool basicOnly)
        {
            int successes = 0;
            for (int situation = 0; situation < Situations; situation++)
            {
                RunOptions options = new() { Reset = true, BasicOnly = basicOnly, Seed = (1000 * seed) + situation };
                Rollout run = await agent.RunAsync(robot, skill, options);
                successes += run.Outcome == Outcome.Success ? 1 : 0;
            }

            return successes;
        }
    }

    private sealed record Result(SkillReport Report, int Alone, int Learnt);
}

/// <summary>The same for the book that lies anywhere, with measures and parameters.</summary>
internal sealed class TabletopCameraBenchmark : TabletopBenchmark
{
    public override string Name => "tabletop-camera";

    protected override string Template => Name;
}

/// <summary>The same book with a reset before every rollout, for comparison.</summary>
internal sealed class TabletopCameraResetsBenchmark : TabletopBenchmark
{
    public override string Name => "tabletop-camera-resets";

    protected override string Template => "tabletop-camera";

    protected override Skill Amend(Skill skill) => skill with { Undo = null, Starts = null };
}

/// <summary>The same for <c>book-grasping</c> when it puts the book down by itself, and collects by turning it.</summary>
internal sealed class TabletopPutDownBenchmark : TabletopBenchmark
{
    private const string Grasping = "book-grasping";

    public override string Name => "tabletop-put-down";

    protected override string[] Skills => [Grasping];

    protected override Skill Amend(Skill skill) => skill.Name != Grasping ? skill : skill with
    {
        Undo = new("put-down"),
        Cycle = "rotate-90",
        Starts = new() { States = new Dictionary<string, IReadOnlyList<string>> { ["slide"] = skill.States } },
    };
}

/// <summary>
/// The same for the paper's learner, on the two skills that need creativity and the one that the tower builds on.
/// </summary>
internal sealed class TabletopPaperBenchmark : TabletopBenchmark
{
    public override string Name => "tabletop-paper";

    protected override LearnerKind Learner => Learners.Paper;

    protected override string[] Skills => ["simple-placement", "book-grasping", "tower-disassembly"];
}
