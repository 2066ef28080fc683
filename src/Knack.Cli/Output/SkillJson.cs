using System.Text.Json;
using Knack.Projects;

namespace Knack.Cli;

/// <summary>The JSON of <c>show</c>, <c>play</c> and <c>demo</c>. Its fields are promised to scripts.</summary>
internal static class SkillJson
{
    public static object Of(IEnumerable<SkillReport> reports, Project project) => new
    {
        Skills = reports.Select(report => Of(report, project.Repertoire.SkillNamed(report.Name))),
        Changes = project.Changes().Concat(reports.SelectMany(report => report.Changes)),
    };

    /// <summary>The declarations by name, with the keys of the project file.</summary>
    public static Dictionary<string, object> ArgumentsOf(Skill skill) => skill.Arguments.ToDictionary(each => each.Name, Of);

    private static object Of(Parameter argument) => argument.Choices is { } choices
        ? new { Choices = choices, Taught = argument.Taught is { } place ? argument.ChoiceAt(place) : null }
        : new { argument.Min, argument.Max, argument.Step, Scale = argument.IsLogarithmic ? "log" : "linear", argument.Taught };

    private static object Of(SkillReport report, Skill skill) => new
    {
        report.Name,
        report.Rollouts,
        report.Actions,
        WellTrained = report.Status == SkillStatus.WellTrained,
        Sensing = report.Policy.SensesOnce ? report.Policy.Sensing : null,
        Policy = report.Policy.SensesOnce ? report.Policy.Preparations : null,
        Unsolved = report.Policy.SensesOnce ? report.Policy.Unsolved : null,
        Rules = JsonElement.Parse(report.RulePolicy.Json),
        RulesInWords = report.Rules,
        report.Status,
        report.Learner,
        report.IgnoredRollouts,
        report.CollectionActions,
        report.Resets,
        RobotSeconds = report.RobotTime.TotalSeconds,
        Arguments = ArgumentsOf(skill),
        SecondsPerRun = report.Assessment.RunDuration?.Seconds,
        SecondsPerRunBefore = report.Assessment.RunDuration?.SecondsBefore,
        MayGetQuicker = report.Assessment.RunDuration is { MayShrink: true },
        report.Assessment.Success,
        report.Assessment.HasFigure,
        report.Assessment.Refused,
        report.StartsCovered,
        report.Assessment.Origins,
        States = report.Policy.SensesOnce ? Starts(report) : [],
        Starts = Starts(report),
        report.Assessment.Findings,
        report.Assessment.RuleChanges,
        InUse = report.InUse is { } use
            ? new { use.Runs, use.Successes, use.Unfamiliar, use.Success, Current = use.IsCurrent, use.Alarms }
            : null,
        SensingAccuracy = report.Sensing.ToDictionary(profile => profile.Name, profile => profile.Accuracy),
        Discovered = report.Discovered.Select(each => new
        {
            each.Name,
            each.Sensing,
            Kind = each.Measure is null ? "state" : "measure",
            each.Measure?.Period,
            each.Recordings,
            each.Channels,
            Typical = new { each.Rollout, Trace = each.Index + 1 },
            each.Done,
        }),
        report.Warnings,
        Proof = report.Proof is { } proof ? ProofText.Json(proof) : null,
        Pinned = report.Pin is not null,
        Pin = report.Pin is { } pin
            ? new
            {
                pin.Since,
                pin.Rollout,
                RulesInWords = pin.Rules,
                pin.Success,
                pin.Evidence?.HasFigure,
                pin.Evidence?.Refused,
                pin.Evidence?.StartsCovered,
                pin.Evidence?.Origins,
                pin.SecondsPerRun,
                pin.Trials,
                pin.Successes,
                Current = pin.IsCurrent,
                pin.BetterKnown,
                pin.Conflicts,
            }
            : null,
        Diagnosis = report.Assessment.Diagnosis is { } diagnosis
            ? new
            {
                Unsolved = diagnosis.Unsolved.Select(each => new { each.State, each.Tried }),
                diagnosis.Solved,
                diagnosis.Causes,
            }
            : null,
    };

    private static IEnumerable<object> Starts(SkillReport report) =>
        report.Assessment.States.Select(each => new { each.State, each.Trials, each.Successes, each.Success, each.Refused });
}
