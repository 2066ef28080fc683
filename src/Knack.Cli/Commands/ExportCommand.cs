using System.CommandLine;
using Knack.Export;
using Knack.Hierarchy;
using Knack.Projects;

namespace Knack.Cli;

internal sealed class ExportCommand : KnackCommand
{
    private const string Json = "json", Rules = "rules";

    private static readonly Dictionary<string, Func<PolicyExport, string>> Writers = new()
    {
        ["btcpp"] = BehaviourTree.Write,
        ["dot"] = PolicyGraph.Write,
        [Json] = PolicyJson.Write,
    };

    private readonly Argument<string> skill = new("SKILL") { Description = "The skill to export, with those that it calls." };

    private readonly Option<string> format = new("--format")
    {
        Description = "BehaviorTree.CPP 4 XML, Graphviz, JSON, or rules to edit and start from.",
        DefaultValueFactory = _ => Json,
    };

    public ExportCommand()
        : base("export", "Print a learnt policy for use outside Knack.", "knack export book-grasping --format btcpp > book.xml")
    {
        Add(skill);
        Add(format.AcceptOnlyFromAmong([.. Writers.Keys, Rules]));
    }

    public override Task<ExitStatus> RunAsync(Invocation call)
    {
        using Project project = Project.LoadToRun(call.ProjectFolder, call.Get(skill));
        PolicyExport export = project.Agent.Export(call.Get(skill));
        string chosen = call.Get(format)!;
        string text = chosen == Rules ? project.Agent.ExportRules(call.Get(skill)) : Writers[chosen](export);
        if (call.Json && chosen != Json)
        {
            call.Terminal.Json(new { Format = chosen, Text = text });
        }
        else
        {
            call.Terminal.Out.Write(text);
        }

        RunCommand.Warn(call.Terminal, project, call.Get(skill));
        foreach (ExecutableSkill weak in export.Skills.Skip(1).Where(each => !each.IsWellTrained()))
        {
            call.Terminal.Note($"warning: '{weak.Skill.Name}' is not well-trained. 'knack show' tells where it falls short.");
        }

        return Task.FromResult(ExitStatus.Done);
    }
}
