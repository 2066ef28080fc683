using Knack.Reports;
using Knack.Robots;

namespace Knack.Cli;

/// <summary>An acceptance test's verdict and the starts that failed, for people and as JSON.</summary>
internal static class ProofText
{
    private const int MostListed = 20;

    public static void Print(Terminal terminal, SkillReport report)
    {
        if (report.Proof is not { } proof)
        {
            return;
        }

        terminal.Line($"  Acceptance test. {ProofPhrases.Summary(proof)}");
        if (report.Pin is { IsCurrent: false })
        {
            terminal.Line("  It has tested the policy above, and not the pin that runs follow.");
        }

        if (proof.Failures.Any(failure => failure.State != SensingAction.AnyState))
        {
            terminal.Table(
                ["failed from", "failures", "why"],
                proof.FailedStates.Select(each =>
                    (string[])[each.State, Phrases.Score(each.Failures.Count, each.Trials), Reasons(each.Failures)]),
                "  ");
        }

        if (proof.Failures.Count > 0)
        {
            terminal.Table(["failed rollout", "first readings", "why"], proof.Failures.Take(MostListed).Select(Row), "  ");
        }

        if (proof.Failures.Count > MostListed)
        {
            terminal.Line($"  'knack show {report.Name} --json' lists the other {proof.Failures.Count - MostListed} too.");
        }
    }

    public static object Json(Proof proof) => new
    {
        proof.Verdict,
        Trials = proof.Trials.Count,
        proof.Successes,
        proof.Target,
        Text = ProofPhrases.Summary(proof),
        Failures = proof.Failures.Select(failure => new
        {
            Rollout = failure.Rollout.Id,
            failure.State,
            Measures = StepNumbers.Measured(failure.Start),
            Arguments = HistoryText.Arguments(failure.Rollout),
            failure.Why,
            failure.Rollout.Reason,
            failure.Rollout.Score,
        }),
        States = proof.FailedStates.Select(each => new { each.State, each.Trials, Failures = each.Failures.Count }),
    };

    private static string[] Row(FailedTrial failure)
    {
        string readings = failure.Start.Count == 0 ? "none" : string.Join("; ", failure.Start.Select(Phrases.Step));
        string reason = failure.Rollout.Reason is { } text ? $": {text.Split('\n')[0]}" : "";
        string rollout = $"{failure.Rollout.Id}{ArgumentText.With(failure.Rollout.Arguments)}";
        return [rollout, readings, $"{Name(failure.Why)}{Phrases.Scored(failure.Rollout.Score)}{reason}"];
    }

    private static string Reasons(List<FailedTrial> failures) =>
        string.Join(", ", failures.CountBy(failure => failure.Why).Select(each => $"{each.Value} {Name(each.Key)}"));

    private static string Name(FailureKind why) => why == FailureKind.CutShort ? "cut short" : why.ToString().ToLowerInvariant();
}
