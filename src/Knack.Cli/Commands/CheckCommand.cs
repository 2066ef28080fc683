using System.CommandLine;
using Knack.Projects;
using Knack.Robots;

namespace Knack.Cli;

internal sealed class CheckCommand : KnackCommand
{
    private readonly Option<bool> robot = new("--robot") { Description = "Also test the robot's connection. Nothing moves." };
    private readonly Option<bool> move = new("--move") { Description = "With --robot: move it, by making each request once." };

    public CheckCommand()
        : base("check", "Validate the project, and on request the robot's answers.", "knack check --robot --move") =>
        Array.ForEach<Option>([robot, move], Add);

    public override async Task<ExitStatus> RunAsync(Invocation call)
    {
        if (call.Get(move) && !call.Get(robot))
        {
            throw new InputException("--move needs --robot: knack check --robot --move");
        }

        ProjectFile.Find(call.ProjectFolder);
        List<string> problems = [];
        List<string> warnings = [];
        using Project? project = Validate(call, problems, warnings);
        problems.ForEach(call.Terminal.Note);
        warnings.ForEach(warning => call.Terminal.Note($"warning: {warning}"));
        List<Finding> calls = project is not null && call.Get(robot) ? await TryRobotAsync(call, project) : [];
        problems.AddRange(calls.Where(found => found.Result == FindingResult.Problem).Select(found => found.ToString()));
        if (call.Json)
        {
            call.Terminal.Json(new { Ok = problems.Count == 0, Problems = problems, Warnings = warnings, Calls = calls });
        }
        else if (problems.Count == 0)
        {
            call.Terminal.Line("The project is in order.");
        }

        return problems.Count == 0 ? ExitStatus.Done : ExitStatus.Failed;
    }

    /// <returns>The project, or null if it has problems.</returns>
    private Project? Validate(Invocation call, List<string> problems, List<string> warnings)
    {
        Project? project = null;
        try
        {
            project = Driver.AsCell(call, Project.Load(call.ProjectFolder));
            Agent agent = project.Agent;
            if (project.File.Robot.IsGiven || call.Get(robot))
            {
                project.File.Robot.Read(project.Repertoire);
            }

            project.Repertoire.Skills.ToList().ForEach(agent.RequireSupport);
            warnings.AddRange([.. project.Warnings, .. project.File.Robot.Doubts(), .. Doubts(project.Repertoire)]);

            // A report needs all that play does: the stored recordings must still suit the project file.
            warnings.AddRange(
                from skill in project.Repertoire.Skills
                let report = agent.Report(skill.Name)
                let conflicts = report.Pin?.Conflicts.Select(each => $"Its pin cannot be run. {each}") ?? []
                from warning in report.Warnings.Concat(conflicts)
                select $"{skill.Name}: {warning}");
            SkillText.NoteEdits(call.Terminal, project);
            return project;
        }
        catch (InputException error)
        {
            project?.Dispose();
            List<string> unknownKeys = UnknownKeys.In(call.ProjectFolder);
            problems.AddRange(error.Message.Split('\n').Where(line => !unknownKeys.Contains(line)));
            problems.AddRange(unknownKeys);
            return null;
        }
    }

    private async Task<List<Finding>> TryRobotAsync(Invocation call, Project project)
    {
        List<Finding> findings = [];
        try
        {
            await using RobotConnection connection = await Driver.ConnectAsync(call, project, unattended: !call.Get(move));
            AdapterCheck check = new(connection, project.Repertoire, Report, call.Cancellation)
            {
                Database = project.Agent.Database,
            };
            await check.RunAsync(connection.Bare, call.Get(move));
        }
        catch (RobotFaultException fault)
        {
            Report(Finding.Problem("the connection", fault.Message));
        }

        return findings;

        void Report(Finding finding)
        {
            findings.Add(finding);
            Action<string> print = call.Json ? call.Terminal.Note : call.Terminal.Line;
            print($"{finding.Result.ToString().ToLowerInvariant(),-8} {finding}".Replace("\n", "\n         "));
        }
    }

    /// <summary>What is allowed, but seldom meant.</summary>
    private static IEnumerable<string> Doubts(Repertoire repertoire) =>
        from action in repertoire.Sensing
        where !repertoire.Skills.Any(skill => repertoire.SensingOf(skill).Contains(action))
        select $"No skill can use '{action.Name}'. A skill needs two or more 'states' to classify recordings, "
            + "and one that needs a grasp uses only sensing with 'suits-grasp: true'.";
}
