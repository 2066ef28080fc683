namespace Knack.Cli;

/// <summary>The JSON of <c>show</c>, <c>play</c> and <c>demo</c>. Its fields are promised to scripts.</summary>
internal static class SkillJson
{
    public static object Of(IEnumerable<SkillReport> reports, IReadOnlyList<string> changes) =>
        new { Skills = reports.Select(Of), Changes = changes };

    private static object Of(SkillReport report) => new
    {
        report.Name,
        report.Rollouts,
        report.Actions,
        WellTrained = report.Status == SkillStatus.WellTrained,
        report.Policy.Sensing,
        Policy = report.Policy.Preparations,
        report.Status,
        report.Learner,
        report.IgnoredRollouts,
        report.CollectionActions,
        RobotSeconds = report.RobotTime.TotalSeconds,
        report.Assessment.Success,
        States = report.Assessment.States.Select(state => new { state.State, state.Trials, state.Successes, state.Success }),
        SensingAccuracy = report.Sensing.ToDictionary(profile => profile.Name, profile => profile.Accuracy),
        report.Warnings,
        Diagnosis = report.Assessment.Diagnosis is { } diagnosis
            ? new { Unsolved = diagnosis.Unsolved.Select(each => new { each.State, each.Tried }), diagnosis.Solved }
            : null,
    };
}
