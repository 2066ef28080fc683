using Knack.Projects;

namespace Knack.Cli;

/// <summary>What was learnt, for people.</summary>
internal static class SkillText
{
    /// <summary>Prints the named skills, or all, as text or as JSON.</summary>
    public static List<SkillReport> Show(Invocation call, Project project, Agent agent, IReadOnlyList<string> skills)
    {
        List<SkillReport> reports =
        [
            .. (skills.Count > 0 ? skills.Distinct() : agent.Repertoire.Skills.Select(skill => skill.Name)).Select(agent.Report),
        ];
        if (call.Json)
        {
            call.Terminal.Json(SkillJson.Of(reports, project.Changes()));
            return reports;
        }

        foreach (SkillReport report in reports)
        {
            if (report != reports[0])
            {
                call.Terminal.Line();
            }

            Print(call.Terminal, report, agent.Repertoire.SkillNamed(report.Name));
        }

        return reports;
    }

    public static void NoteChanges(Terminal terminal, Project project)
    {
        if (project.Changes() is [_, ..] changes)
        {
            terminal.Note(string.Join("\n  ", ["Since the last play:", .. changes]));
        }
    }

    private static void Print(Terminal terminal, SkillReport report, Skill skill)
    {
        terminal.Line($"{report.Name}: {Phrases.Status(report)}"
            + (report.Rollouts == 0 ? "" : $", success {Phrases.Rate(report.Assessment.Success)}"));
        if (report.Actions > 0)
        {
            terminal.Line(
                $"  {Phrases.Count(report.Rollouts, "rollout")} by the {report.Learner} learner"
                + (report.IgnoredRollouts > 0 ? $" and {report.IgnoredRollouts} not learnt from" : "")
                + $", {Phrases.Count(report.Actions, "robot action")}"
                + (report.CollectionActions > 0 ? $" ({report.CollectionActions} to collect recordings)" : "")
                + $", {Phrases.Time(report.RobotTime)} of robot time");
        }

        if (report.Rollouts == 0)
        {
            terminal.Line($"  Next: knack play {report.Name}");
            return;
        }

        IEnumerable<string> accuracies = report.Sensing.Where(each => each.Confusion is not null)
            .Select(each => $"{each.Name} {Words.Percent(each.Accuracy)}");
        terminal.Line($"  sensing: {report.Policy.Sensing}"
            + (accuracies.Any() ? $" (cross-validated: {string.Join(", ", accuracies)})" : ""));
        terminal.Table(
            ["state", skill.Basic.IsVoid ? "preparation" : $"preparation before {skill.Basic.Name}", "trials",
                "success (90% interval)"],
            report.Assessment.States.Select(state => (string[])
            [
                state.State,
                Phrases.Preparation(report.Policy.Preparations.GetValueOrDefault(state.State, [])),
                $"{state.Successes} of {state.Trials}",
                Phrases.Rate(state.Success),
            ]),
            "  ");
        foreach (string sentence in report.Assessment.Diagnosis is { } diagnosis ? Phrases.Diagnosis(diagnosis) : [])
        {
            terminal.Line($"  {sentence}");
        }

        foreach (string warning in report.Warnings)
        {
            terminal.Line($"  Warning: {warning}");
        }
    }
}
