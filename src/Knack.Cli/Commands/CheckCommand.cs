using Knack.Projects;

namespace Knack.Cli;

internal sealed class CheckCommand() : KnackCommand("check", "Validate the project. No robot is started.", "knack check")
{
    public override Task<ExitStatus> RunAsync(Invocation call)
    {
        ProjectFile.Find(call.ProjectFolder);
        List<string> problems = [];
        List<string> warnings = [];
        try
        {
            using Project project = Project.Load(call.ProjectFolder);
            project.File.Robot.Read(project.Repertoire);
            warnings.AddRange(Doubts(project.Repertoire));
            SkillText.NoteChanges(call.Terminal, project);
        }
        catch (InputException error)
        {
            problems.AddRange(error.Message.Split('\n'));
        }

        problems.ForEach(call.Terminal.Note);
        warnings.ForEach(warning => call.Terminal.Note($"warning: {warning}"));
        if (call.Json)
        {
            call.Terminal.Json(new { Ok = problems.Count == 0, Problems = problems, Warnings = warnings });
        }
        else if (problems.Count == 0)
        {
            call.Terminal.Line("The project is in order.");
        }

        return Task.FromResult(problems.Count == 0 ? ExitStatus.Done : ExitStatus.Failed);
    }

    /// <summary>What is allowed, but seldom meant.</summary>
    private static IEnumerable<string> Doubts(Repertoire repertoire) =>
        from action in repertoire.Sensing
        where !repertoire.Skills.Any(skill => repertoire.SensingOf(skill).Contains(action))
        select $"No skill can use '{action.Name}'. A skill needs two or more 'states' to classify recordings, "
            + "and one that needs a grasp uses only sensing with 'suits-grasp: true'.";
}
