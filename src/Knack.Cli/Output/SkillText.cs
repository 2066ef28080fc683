using Knack.Common;
using Knack.Projects;
using Knack.Reports;
using Knack.Skills;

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
            call.Terminal.Json(SkillJson.Of(reports, project));
            return reports;
        }

        foreach (SkillReport report in reports)
        {
            if (report != reports[0])
            {
                call.Terminal.Line();
            }

            Print(call.Terminal, report, agent.Repertoire.SkillNamed(report.Name));
            PrintPin(call.Terminal, report);
            ProofText.Print(call.Terminal, report);
        }

        return reports;
    }

    public static void NoteChanges(Terminal terminal, Project project)
    {
        foreach (string warning in project.Warnings)
        {
            terminal.Note($"warning: {warning}");
        }

        NoteEdits(terminal, project);
    }

    public static void NoteEdits(Terminal terminal, Project project)
    {
        if (project.Changes() is [_, ..] changes)
        {
            terminal.Note(string.Join("\n  ", ["Since the last play:", .. changes]));
        }
    }

    private static void Print(Terminal terminal, SkillReport report, Skill skill)
    {
        terminal.Line($"{report.Name}: {Phrases.Status(report)}"
            + (report.Rollouts == 0 ? "" : $", {Phrases.Success(report.Assessment)}"));
        if (report.Actions > 0)
        {
            terminal.Line(
                $"  {Phrases.Count(report.Rollouts, "rollout")} by the {report.Learner} learner"
                + (report.IgnoredRollouts > 0 ? $" and {report.IgnoredRollouts} not learnt from" : "")
                + $", {Phrases.Count(report.Actions, "robot action")}"
                + (report.CollectionActions > 0 ? $" ({report.CollectionActions} to collect recordings)" : "")
                + $", {Phrases.Count(report.Resets, "reset")}"
                + $", {Phrases.Time(report.RobotTime)} of robot time");
        }

        if (skill.Arguments.Count > 0)
        {
            IEnumerable<string> arguments = skill.Arguments.Select(each => $"{each.Name} ({SkillArguments.RangeOf(each)})");
            terminal.Line($"  arguments: {string.Join(", ", arguments)}");
        }

        if (report.Rollouts == 0)
        {
            PrintUnplayedRules(terminal, report);
            PrintDiagnosis(terminal, report);
            terminal.Line($"  Next: knack play {report.Name}");
            return;
        }

        IEnumerable<string> accuracies = report.Sensing.Where(each => each.Confusion is not null)
            .Select(each => $"{each.Name} {Words.Percent(each.Accuracy)}");
        terminal.Line($"  sensing: {string.Join(", ", report.RulePolicy.Sensing.DefaultIfEmpty(SensingAction.None.Name))}"
            + (accuracies.Any() ? $" (cross-validated: {string.Join(", ", accuracies)})" : ""));
        PrintPolicy(terminal, report, skill);
        foreach (string sentence in Phrases.Scope(report).Concat(report.Assessment.RuleChanges))
        {
            terminal.Line($"  {sentence}");
        }

        if (report.Assessment.RunDuration is { } duration)
        {
            terminal.Line($"  {Phrases.RunTime(duration)}");
        }

        PrintDiscovered(terminal, report);
        foreach (string sentence in report.Assessment.Findings)
        {
            terminal.Line($"  {sentence}");
        }

        PrintDiagnosis(terminal, report);
        if (report.InUse is { } use)
        {
            terminal.Line($"  In use: {Phrases.InUse(use)}.");
        }

        foreach (string warning in report.Warnings)
        {
            terminal.Line($"  Warning: {warning}");
        }
    }

    private static void PrintUnplayedRules(Terminal terminal, SkillReport report)
    {
        IEnumerable<string> rules = report.HasPolicy ? report.Rules : [];
        foreach (string line in rules.Concat(report.Assessment.RuleChanges))
        {
            terminal.Line($"  {line}");
        }
    }

    private static void PrintDiagnosis(Terminal terminal, SkillReport report)
    {
        foreach (string sentence in report.Assessment.Diagnosis is { } diagnosis ? Phrases.Diagnosis(diagnosis) : [])
        {
            terminal.Line($"  {sentence}");
        }
    }

    private static void PrintDiscovered(Terminal terminal, SkillReport report)
    {
        if (report.Discovered.Count > 0)
        {
            terminal.Table(
                ["discovered", "told by", "typical recording", "what is done"],
                report.Discovered.Select(each => (string[])
                    [each.Name, string.Join(", ", each.Channels), $"rollout {each.Rollout}, trace {each.Index + 1}", each.Done]),
                "  ");
        }
    }

    private static void PrintPin(Terminal terminal, SkillReport report)
    {
        IEnumerable<string> rules = report.Pin is { Rules: [_, ..] pinned } && !pinned.SequenceEqual(report.Rules)
            ? pinned.Select(rule => $"  {rule}").Prepend("Runs follow the pin, and not the policy above:")
            : [];
        foreach (string line in report.Pin?.Sentences(report.Name).Concat(rules) ?? [])
        {
            terminal.Line($"  {line}");
        }
    }

    private static void PrintPolicy(Terminal terminal, SkillReport report, Skill skill)
    {
        string[] Record(StateEvidence state) =>
            [Phrases.Record(state), state.Trials == 0 ? "" : Phrases.Rate(state.Success)];

        // Whoever writes rules gets rules back, even where a table would do.
        if (report.Policy.SensesOnce && skill.Rules is null)
        {
            terminal.Table(
                ["state", skill.Basic.IsVoid ? "preparation" : $"preparation before {skill.Basic.Name}", "trials",
                    "success (90% interval)"],
                report.Assessment.States.Select(state => report.Policy.Unsolved.Contains(state.State)
                    ? [state.State, "no way known", "", ""]
                    : (string[])[state.State, Phrases.Preparation(report.Policy.Preparations.GetValueOrDefault(state.State, [])),
                        .. Record(state)]),
                "  ");
            return;
        }

        foreach (string line in report.Rules)
        {
            terminal.Line($"  {line}");
        }

        terminal.Table(
            ["start", "trials", "success (90% interval)"],
            report.Assessment.States.Select(state => (string[])[state.State, .. Record(state)]),
            "  ");
    }
}
