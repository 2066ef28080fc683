using System.CommandLine;
using Knack.Common;
using Knack.Projects;
using Knack.Reports;

namespace Knack.Cli;

internal sealed class ForgetCommand : KnackCommand
{
    private readonly Argument<string> name = new("NAME") { Description = "A behaviour, sensing action, check or skill." };

    public ForgetCommand()
        : base(
            "forget",
            "Stop learning from the rollouts and recordings so far of something that has changed.",
            "knack forget rotate-90") => Add(name);

    public override Task<ExitStatus> RunAsync(Invocation call)
    {
        using Project project = Project.Load(call.ProjectFolder);
        (Repertoire repertoire, string forgotten) = (project.Repertoire, call.Get(name));
        List<string> known =
        [
            .. repertoire.Requested.Select(each => each.Name)
                .Union(repertoire.Sensing.Select(each => each.Name))
                .Union(repertoire.Skills.SelectMany(skill => (string[])[skill.Name, skill.Success]))
                .Union(project.Store.Rollouts.SelectMany(rollout => Step.Flatten(rollout.AllSteps)).Select(step => step.Name))
                .Except([Behaviour.Void.Name]),
        ];
        if (!known.Contains(forgotten))
        {
            throw new InputException(
                $"The project has no behaviour, sensing action, check or skill '{forgotten}'. "
                + Spelling.Suggest(forgotten, known));
        }

        (int Rollouts, int Recordings) before = InUse(project);
        project.Store.Forget(forgotten);
        (int Rollouts, int Recordings) after = InUse(project);
        (int rollouts, int recordings) = (before.Rollouts - after.Rollouts, before.Recordings - after.Recordings);
        if (call.Json)
        {
            call.Terminal.Json(new { Name = forgotten, Rollouts = rollouts, Recordings = recordings });
        }
        else
        {
            call.Terminal.Line(
                $"{Phrases.Count(rollouts, "rollout")} and {Phrases.Count(recordings, "recording")} of '{forgotten}' "
                + $"are no longer learnt from. The history is kept. Next: knack play{call.ProjectFlag}");
        }

        return Task.FromResult(ExitStatus.Done);
    }

    private static (int Rollouts, int Recordings) InUse(Project project) => (
        project.Store.Rollouts.Count(rollout => rollout.IsEvidence && !project.Store.IsForgotten(rollout)),
        project.Store.Haptics.Select(entry => (entry.Skill, entry.Sensing)).Distinct()
            .Sum(key => project.Store.Entries(key.Skill, key.Sensing).Count()));
}
