using System.Globalization;

namespace Knack.Cli;

/// <summary>Rollouts as a table, as steps, as JSON and as CSV.</summary>
internal static class HistoryText
{
    public static void Print(Invocation call, IEnumerable<Rollout> rollouts)
    {
        if (call.Json)
        {
            call.Terminal.Json(rollouts.Select(rollout => Json(rollout, steps: false)));
        }
        else
        {
            Table(call.Terminal, rollouts);
        }
    }

    public static void Table(Terminal terminal, IEnumerable<Rollout> rollouts) => terminal.Table(
        ["id", "skill", "sensing", "state", "preparation", "outcome"],
        rollouts.Select(rollout => (string[])
            [$"{rollout.Id}", rollout.Skill, rollout.Sensing, rollout.State, Phrases.Preparation(rollout.Preparation),
                Verdict(rollout)]));

    public static string Verdict(Rollout rollout) => Phrases.Outcome(rollout.Outcome)
        + (rollout.CorrectedFrom is null ? "" : ", corrected")
        + (rollout.Voided ? ", voided" : "")
        + (rollout.BeganUnfamiliar ? ", unfamiliar start" : "")
        + (rollout.Reason is { } reason ? $": {reason.Split('\n')[0]}" : "");

    public static void Steps(Terminal terminal, Rollout rollout)
    {
        terminal.Line($"{rollout.Id}  {rollout.Skill}  {Date(rollout)}  {Verdict(rollout)}");
        terminal.Table(["step", "name", "time", "result"], Rows(rollout.Steps, ""), "  ");
    }

    /// <summary>Dates and durations come only with the steps, so that two plays with one seed print the same.</summary>
    public static Dictionary<string, object?> Json(Rollout rollout, bool steps)
    {
        Dictionary<string, object?> json = new()
        {
            ["id"] = rollout.Id,
            ["skill"] = rollout.Skill,
            ["sensing"] = rollout.Sensing,
            ["state"] = rollout.State,
            ["preparation"] = rollout.Preparation,
            ["outcome"] = rollout.Outcome,
            ["learner"] = rollout.Learner,
            ["actions"] = rollout.Actions,
            ["voided"] = rollout.Voided,
            ["correctedFrom"] = rollout.CorrectedFrom,
            ["reason"] = rollout.Reason,
        };
        if (steps)
        {
            (json["started"], json["steps"]) = (Date(rollout), rollout.Steps.Select(Json));
        }

        return json;
    }

    public static void Csv(TextWriter writer, IEnumerable<Rollout> rollouts)
    {
        writer.WriteLine(
            "id,started,skill,learner,sensing,state,preparation,outcome,voided,corrected_from,actions,seconds,reason");
        foreach (Rollout rollout in rollouts)
        {
            string[] cells =
            [
                $"{rollout.Id}", Date(rollout), rollout.Skill, rollout.Learner, rollout.Sensing, rollout.State,
                Phrases.Preparation(rollout.Preparation),
                Phrases.Outcome(rollout.Outcome), rollout.Voided ? "true" : "false", rollout.CorrectedFrom is { } first
                    ? Phrases.Outcome(first)
                    : "",
                $"{rollout.Actions}", rollout.Duration.TotalSeconds.ToString("0.###", CultureInfo.InvariantCulture),
                rollout.Reason ?? "",
            ];
            writer.WriteLine(string.Join(',', cells.Select(Cell)));
        }
    }

    /// <summary>A spreadsheet would run a cell that starts like a formula, so an apostrophe goes before it.</summary>
    private static string Cell(string text)
    {
        string safe =
            Terminal.Plain(text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t', ..] ? $"'{text}" : text);
        return safe.AsSpan().ContainsAny(",;\"\n\t") ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }

    private static string Date(Rollout rollout) =>
        rollout.Started.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    private static object Json(Step step) => new
    {
        step.Kind,
        step.Name,
        step.Purpose,
        step.Result,
        step.Reason,
        Seconds = step.Duration.TotalSeconds,
        step.Reading?.State,
        step.Reading?.Confidence,
        step.Reading?.Familiar,
        Steps = step.Inner.Select(Json),
    };

    private static IEnumerable<string[]> Rows(IReadOnlyList<Step> steps, string indent) =>
        steps.SelectMany(step => Rows(step.Inner, indent + "  ").Prepend(
        [
            indent + (step.Purpose == StepPurpose.Preparation ? step.Kind.ToString() : step.Purpose.ToString())
                .ToLowerInvariant(),
            step.Name,
            Phrases.Time(step.Duration),
            step.Reading is { } reading
                ? $"{reading.State} ({Words.Percent(reading.Confidence)}{(reading.Familiar ? "" : ", unfamiliar")})"
                : step.Result.ToString().ToLowerInvariant() + (step.Reason is null ? "" : $": {step.Reason}"),
        ]));
}
