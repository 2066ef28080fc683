using Knack.Reports;
using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>The hint at what to do next, for one skill or for all.</summary>
internal static class NextStep
{
    public static Html For(PageRequest request, IReadOnlyList<SkillView> skills)
    {
        if (request.Play.IsRunning)
        {
            return Html.Empty;
        }

        Rollout? last = skills.Select(skill => skill.Rollouts is [.., var latest] ? latest : null).MaxBy(rollout => rollout?.Id);
        List<SkillView> open = [.. skills.Where(skill => skill.Report.Status == SkillStatus.Learning)];
        List<SkillView> stuck = [.. skills.Where(skill => skill.Report.Status == SkillStatus.Stuck)];
        List<SkillView> warned =
            [.. skills.Where(skill => skill.Report is { Warnings.Count: > 0 } or { Pin.Conflicts.Count: > 0 })];

        // A skill's own page has the diagnosis and the warnings beside the policy, or below it on a narrow screen.
        bool ownPage = skills.Count == 1 && request["name"] is not null;
        return (last, open, stuck) switch
        {
            ({ Outcome: Outcome.Aborted, Voided: false, IsRun: false }, _, _) => Notice("warn", "Play was interrupted", $"""
                {last.Reason} Nothing is learnt from {RolloutLink(last.Id)}, and all before it is kept.
                Check the cell, then press <b>Start</b> to go on.
                """),
            (null, _, _) when skills.Any(skill => skill.Report.CollectionActions > 0) =>
                Notice("info", "No rollout yet",
                    $"The recordings so far are kept. Press <b>Start</b> to collect the rest and play."),
            (null, _, _) => Notice("info", "Nothing has been played yet", $"""
                Clear the robot's reach and press <b>Start</b>, or run <code>knack play</code>.
                With a new robot, run <code>knack check</code> first.
                """),
            (_, [_, ..], _) => Notice("info", "More play is needed", $"Press <b>Start</b> to go on with {List(open)}."),
            (_, _, [_]) when ownPage => Notice("warn", "Stuck", $"More play will not help. <a href='#diagnosis'>See why</a>."),
            _ when ownPage && warned is [{ Report.Warnings.Count: var count }] => Notice(
                "warn", "Before you rely on it", $"Read <a href='{(count > 0 ? "#warnings" : "#use")}'>the warnings</a>."),
            (_, _, [_, ..]) =>
                Notice("warn", "Stuck", $"More play will not help {List(stuck)}. The diagnosis there names the cause."),
            _ when warned.Count > 0 => Notice("warn", "Before you rely on it", $"Read the warnings for {List(warned)}."),
            _ => Notice("good", "Ready to use", $"Perform what was learnt with <code>{Command(skills)}</code>."),
        };
    }

    public static Html Changes(PageRequest request) => !request.Play.IsRunning && request.Project.Changes() is [_, ..] changes
        ? Notice("info", "Changed since the last play", Html.Each(changes, change => $"{change}", " "))
        : Html.Empty;

    private static string Command(IReadOnlyList<SkillView> skills) => skills is [SkillView only]
        ? Phrases.RunCommand(only.Skill)
        : $"knack run SKILL{(skills.Any(each => each.Skill.Arguments.Count > 0) ? " --with NAME=VALUE" : "")}";

    private static Html List(List<SkillView> skills)
    {
        const int MostListed = 3;
        Html names =
            Html.Each(skills.Take(MostListed), skill => $"<a href='{Links.Skill(skill.Name)}'>{Name(skill.Name)}</a>", ", ");
        return $"{names}{Html.If(skills.Count > MostListed, $" and {skills.Count - MostListed} more")}";
    }
}
