using Knack.Common;
using Knack.Projects;
using Knack.Reports;
using Knack.Skills;

namespace Knack.Cli;

/// <summary>Plays the example project, and measures each skill in fresh situations with and without what was learnt.</summary>
internal sealed class DemoCommand() : PlayCommand(
    "demo", "Create the simulated example project, by default in knack-demo, and play it.", "knack demo book-grasping")
{
    private const string DefaultFolder = "knack-demo";
    private const int Trials = 20;

    protected override string Folder(Invocation call) => call.Get(Tool.ProjectOption) ?? DefaultFolder;

    protected override async Task<ExitStatus> PlayAndShowAsync(Invocation call)
    {
        string folder = Folder(call);
        if (!File.Exists(ProjectFile.PathIn(folder, ProjectFile.Name)))
        {
            Templates.Write("tabletop", folder);
            call.Terminal.Note($"Created the example project in {folder}.");
        }

        using Project project = Project.Load(folder);
        if (!project.File.Robot.IsSimulated)
        {
            throw new InputException(
                "The demo drives simulated robots only. Use 'knack play' for this project.", ProjectFile.Find(folder));
        }

        List<Skill> skills = Skills(call) is []
            ? [.. project.Repertoire.Skills]
            : [.. Skills(call).Distinct().Select(project.Repertoire.SkillNamed)];

        // The basic behaviours need no learning, so the other core tries them meanwhile.
        Task<List<int>> before = call.Json
            ? Task.FromResult<List<int>>([])
            : Task.Run(() => MeasureAsync(call, project, new(project.Repertoire), skills, basicOnly: true));
        Agent agent = await PlayAsync(call, project);
        List<SkillReport> reports = SkillText.Show(call, project, agent, Skills(call));
        if (!call.Json)
        {
            call.Terminal.Redraw($"Trying each skill in {Trials} fresh situations");
            Summarise(call.Terminal, reports, await MeasureAsync(call, project, agent, skills, basicOnly: false), await before);
            string? learnt = reports.FindLast(report => report.Status == SkillStatus.WellTrained)?.Name;
            string? run = learnt is null ? null : Phrases.RunCommand(project.Repertoire.SkillNamed(learnt));
            SuggestNext(call.Terminal, run, Invocation.Flag(folder), skills.Count < project.Repertoire.Skills.Count);
        }

        return Status(call, reports);
    }

    private static async Task<List<int>> MeasureAsync(
        Invocation call, Project project, Agent agent, List<Skill> skills, bool basicOnly)
    {
        IRobot simulation = await project.File.Robot.Read(project.Repertoire)(null, call.Cancellation);
        await using RobotConnection robot = new(simulation, project.Repertoire, null, project.File.Duties);
        List<int> successes = [];
        foreach (Skill skill in skills)
        {
            RunOptions options = new() { Reset = true, BasicOnly = basicOnly || agent.Report(skill.Name).Rollouts == 0 };
            successes.Add(0);
            for (int trial = 0; trial < Trials; trial++)
            {
                SeededRandom caller = new(SeededRandom.Derive(trial, 0));
                options = options with { Seed = trial, Arguments = SkillArguments.Draw(skill, isTaught: false, caller) };
                Rollout run = await agent.RunAsync(robot, skill.Name, options, call.Cancellation);
                successes[^1] += run.Outcome == Outcome.Success ? 1 : 0;
            }
        }

        return successes;
    }

    private static void Summarise(Terminal terminal, List<SkillReport> reports, List<int> after, List<int> before)
    {
        terminal.Redraw("");
        terminal.Line($"\nSuccess in the same {Trials} fresh situations:");
        terminal.Table(
            ["skill", "before play", "after play", "robot actions"],
            reports.Select((report, i) => (string[])[report.Name, Share(before[i]), Share(after[i]), $"{report.Actions:N0}"]),
            "  ");

        static string Share(int successes) => Words.Percent((double)successes / Trials);
    }

    private static void SuggestNext(Terminal terminal, string? run, string project, bool skillsLeft)
    {
        string[][] steps =
        [
            .. skillsLeft ? (string[][])[[$"knack demo{project}", "learn the other skills, which build on each other"]] : [],
            [$"knack serve{project}", "see what was learnt, and watch replays"],
            .. run is null ? [] : (string[][])[[$"{run} --reset{project}", "perform the skill"]],
            ["knack init python --project my-cell", "connect a robot of your own"],
        ];
        terminal.Line("\nTry next:");
        terminal.Table(steps[0], steps[1..], "  ");
    }
}
