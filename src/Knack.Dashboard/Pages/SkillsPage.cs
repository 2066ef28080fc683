using Knack.Common;
using Knack.Reports;
using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>The whole project at a glance.</summary>
internal static class SkillsPage
{
    private const int LatestListed = 5;

    public static Page Render(PageRequest request)
    {
        List<SkillView> skills = [.. request.Project.Repertoire.Skills.Select(skill => request.Skill(skill.Name))];
        List<SkillReport> reports = [.. skills.Select(skill => skill.Report)];
        IReadOnlyList<Rollout> rollouts = request.Project.Store.Rollouts;
        int trained = reports.Count(report => report.Status == SkillStatus.WellTrained);
        Html hierarchy = Card(
            "hierarchy",
            "Hierarchy",
            $"What each skill's best known way prepares with. A well-trained skill can serve the others as a behaviour.",
            HierarchyGraph.Draw(skills));
        Html latest = Card(
            "latest",
            "Latest rollouts",
            $"Open one to see its steps or correct it, or <a href='/rollouts'>see them all</a>.",
            RolloutsPage.List(rollouts.TakeLast(LatestListed).Reverse()));
        return new("Skills", $"""
            <div class="heading">
              <h1>Skills</h1>
              <dl class="figures">
                {Figure("Well-trained", $"{trained}", $"of {skills.Count}")}
                {Spent(reports)}
              </dl>
            </div>
            {NextStep.For(request, skills)}{NextStep.Changes(request)}
            <div class="skills" id="skills">{Html.Each(skills, skill => Summary(skill, request.Play))}</div>
            {Html.If(skills.Any(skill => skill.IsPlayed), LearningCurve.Legend)}
            {CellsCard.Render(rollouts, null)}{hierarchy}{Html.If(rollouts.Count > 0, latest)}
            """);
    }

    public static Html Spent(IReadOnlyList<SkillReport> reports) => $"""
        {Figure("Rollouts", $"{reports.Sum(report => report.Rollouts + report.IgnoredRollouts):N0}")}
        {Figure("Robot actions", $"{reports.Sum(report => report.Actions):N0}")}
        {Figure("Resets", $"{reports.Sum(report => report.Resets):N0}")}
        {Figure("Robot time", Phrases.Time(TimeSpan.FromTicks(reports.Sum(report => report.RobotTime.Ticks))))}
        """;

    private static Html Summary(SkillView skill, PlayView play)
    {
        SkillReport report = skill.Report;
        Estimate success = report.Assessment.Success;
        int recordings = skill.Senses.Sum(sense => sense.Recordings.Count);
        string[] cost =
        [
            Phrases.Count(report.Rollouts, "rollout"), Phrases.Count(report.Actions, "action"),
            Phrases.Count(report.Resets, "reset"), Phrases.Time(report.RobotTime),
        ];
        Html rate = report.Assessment.HasFigure
            ? $"<span><b>{Words.Percent(success.Mean)}</b> {Interval(success)}</span>"
            : (Html)$"<span class='muted'>no figure yet</span>";
        Html refused = Badge("warn", $"refuses {Phrases.Share(report.Assessment.Refused)} of starts");
        Html progress = skill.IsPlayed ? LearningCurve.Draw(skill)
            : recordings == 0 ? Nothing($"No learning curve yet.")
            : Nothing($"{Phrases.Count(recordings, "recording")} so far.");
        return $"""
            <article class="card skill{(play.IsOurs && play.Skill == skill.Name ? " current" : "")}">
              <h2><a href="{Links.Skill(skill.Name)}"><bdi>{skill.Name}</bdi></a></h2>
              <p class="rate">{Html.If(skill.IsPlayed, rate)}{Badge(report)}</p>
              {progress}
              <p class="badges">{PinBadge(report)} {UseCard.Badge(report)} {Html.If(report.Assessment.Refused > 0, refused)}
                {Html.If(report.Warnings.Count > 0, Badge("warn", Phrases.Count(report.Warnings.Count, "warning")))}</p>
              {Html.If(report.Actions > 0, $"<footer>{string.Join(" · ", cost)}</footer>")}
            </article>
            """;
    }
}
