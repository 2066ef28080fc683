using System.CommandLine;
using Knack.Projects;

namespace Knack.Cli;

internal sealed class ShowCommand : KnackCommand
{
    private readonly Argument<string[]> skills = Symbols.Skills("The skills to show. Default: all.");

    public ShowCommand()
        : base("show", "Print what was learnt, how sure it is, and what it cost.", "knack show book-grasping") => Add(skills);

    public override Task<ExitStatus> RunAsync(Invocation call)
    {
        using Project project = Project.Load(call.ProjectFolder);
        SkillText.Show(call, project, project.Agent, call.Get(skills));
        SkillText.NoteChanges(call.Terminal, project);
        return Task.FromResult(ExitStatus.Done);
    }
}
