using System.CommandLine;
using Knack.Common;
using Knack.Hierarchy;
using Knack.Policies;
using Knack.Projects;
using Knack.Reports;
using Knack.Skills;
using Knack.Storage;

namespace Knack.Cli;

internal sealed class PinCommand : KnackCommand
{
    private readonly Argument<string> skill = new("SKILL") { Description = "The skill to pin, with those that it calls." };
    private readonly Option<bool> undo = new("--undo") { Description = "Run the best known policy again." };

    public PinCommand()
        : base("pin", "Freeze today's policy, motions and classifiers for runs and exports.", "knack pin book-grasping")
    {
        Add(skill);
        Add(undo);
    }

    public override Task<ExitStatus> RunAsync(Invocation call)
    {
        string name = call.Get(skill);
        (List<string> lines, StartOrigins? origins) = call.Get(undo) ? (Undo(call, name), null) : Pin(call, name);
        if (call.Json)
        {
            call.Terminal.Json(new { Skill = name, Pinned = !call.Get(undo), Origins = origins });
        }
        else
        {
            lines.ForEach(line => call.Terminal.Line(line));
        }

        return Task.FromResult(ExitStatus.Done);
    }

    private static (List<string> Lines, StartOrigins? Origins) Pin(Invocation call, string name)
    {
        using Project project = Project.Load(call.ProjectFolder);
        SkillReport report = project.Agent.Pin(name);
        ExecutableSkill pinned = project.Agent.ToRun(name);
        RunCommand.Warn(call.Terminal, project, name);
        List<string> called = [.. pinned.WithCalled().Skip(1).Select(each => each.Skill.Name)];
        List<string> lines =
        [
            $"'{name}' is pinned{(called.Count > 0 ? $", with {Words.List(called)}" : "")}. Runs and exports now do this:",
            .. PolicyText.Lines(pinned.Policy, pinned.Skill.Basic).Select(line => $"  {line}"),
            $"{name}: {Phrases.Status(report)}, {Phrases.Success(report.Assessment)}",
            .. Phrases.Scope(report).Select(sentence => $"  {sentence}"),
            .. pinned.Skill.Arguments.Select(each => $"  '{each.Name}' must be {SkillArguments.RangeOf(each)}."),
        ];
        if (report.Assessment.RunDuration is { } duration)
        {
            lines.Add($"  {Phrases.RunTime(duration)}");
        }

        return (lines, report.Assessment.Origins);
    }

    /// <summary>It needs only the store, so it works whatever state the project file or the pin is in.</summary>
    private static List<string> Undo(Invocation call, string name)
    {
        using (Store store = Project.OpenStore(call.ProjectFolder))
        {
            if (store.PinOf(name) is not null)
            {
                store.SavePin(name, null);
                return [$"'{name}' is no longer pinned. Runs and exports use the best known policy."];
            }
        }

        using Project project = Project.Load(call.ProjectFolder);
        return [$"'{project.Repertoire.SkillNamed(name).Name}' is not pinned."];
    }
}
