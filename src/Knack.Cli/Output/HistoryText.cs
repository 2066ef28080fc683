using System.Collections;
using System.Globalization;
using System.Text.Json;
using Knack.Common;
using Knack.Policies;
using Knack.Reports;
using Knack.Robots;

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

    public static void Table(Terminal terminal, IEnumerable<Rollout> rollouts)
    {
        bool named = rollouts.Any(rollout => rollout.Cell is not null);
        string[] IfNamed(string? cell) => named ? [cell ?? ""] : [];
        bool startsDiffer = rollouts.Any(rollout => rollout.BeganMade || CauseOf(rollout) is not null);
        string[] IfStartsDiffer(string start) => startsDiffer ? [start] : [];
        bool anyArguments = rollouts.Any(rollout => rollout.Arguments.Count > 0);
        string[] IfAnyArguments(string arguments) => anyArguments ? [arguments] : [];
        bool fits = rollouts.All(Phrases.FitsTable);
        string[] headings = fits ? ["sensing", "state", "preparation"] : ["course"];
        string[] Course(Rollout rollout) =>
            fits ? [rollout.Sensing, rollout.State, Phrases.Preparation(rollout.Preparation)] : [Phrases.Course(rollout)];
        string[] setting = [.. IfNamed("cell"), "skill", .. IfAnyArguments("arguments"), .. IfStartsDiffer("start")];
        terminal.Table(
            ["id", .. setting, .. headings, "outcome"],
            rollouts.Select(rollout => (string[])
            [
                $"{rollout.Id}", .. IfNamed(rollout.Cell), rollout.Skill, .. IfAnyArguments(ArgumentText.Of(rollout.Arguments)),
                .. IfStartsDiffer(StartPhrases.Short(rollout)), .. Course(rollout), Verdict(rollout),
            ]));
    }

    public static string Verdict(Rollout rollout) => Phrases.Outcome(rollout.Outcome)
        + Phrases.Scored(rollout.Score)
        + (rollout.IsRun ? ", run" : "")
        + (rollout.Test is { } test ? $", test {test}" : "")
        + (rollout.CorrectedFrom is null ? "" : ", corrected")
        + (rollout.Voided ? ", voided" : "")
        + (rollout.BeganUnfamiliar ? ", unfamiliar start" : "")
        + (rollout.Undo is { Result: not StepResult.Done } ? ", not undone" : "")
        + (rollout.Reason is { } reason ? $": {reason.Split('\n')[0]}" : "");

    public static void Steps(Terminal terminal, Rollout rollout)
    {
        terminal.Line($"{rollout.Id}  {rollout.Skill}{ArgumentText.With(rollout.Arguments)}  {Date(rollout)}  "
            + (rollout.Cell is { } cell ? $"cell {cell}  " : "") + Verdict(rollout));
        terminal.Table(["step", "name", "time", "result"], Rows(rollout.AllSteps, ""), "  ");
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
            ["cell"] = rollout.Cell,
            ["run"] = rollout.IsRun,
            ["course"] = Phrases.Course(rollout),
            ["arguments"] = Arguments(rollout),
            ["measures"] = StepNumbers.Measured(rollout.Steps),
            ["values"] = StepNumbers.Sent(rollout.Steps),
            ["score"] = rollout.Score,
            ["test"] = rollout.Test,
            ["start"] = StartOf(rollout),
            ["resetCause"] = CauseOf(rollout),
            ["aims"] = rollout.BeganMade ? Aims(rollout.Steps[0]) : null,
            ["undo"] = rollout.Undo is { } undo ? new { undo.Name, undo.Result, undo.Reason } : null,
        };
        if (steps)
        {
            (json["started"], json["steps"]) = (Date(rollout), rollout.AllSteps.Select(Json));
        }

        return json;
    }

    public static void Csv(TextWriter writer, IEnumerable<Rollout> rollouts)
    {
        writer.WriteLine(
            "id,started,skill,learner,sensing,state,preparation,outcome,voided,corrected_from,actions,seconds,reason,"
            + "cell,run,course,measures,values,score,start,reset_cause,undo,arguments");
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
                rollout.Reason ?? "", rollout.Cell ?? "", rollout.IsRun ? "true" : "false", Phrases.Course(rollout),
                InCell(StepNumbers.Measured(rollout.Steps)), InCell(StepNumbers.Sent(rollout.Steps)),
            ];

            // A negative score is a number, which needs no guard against being run as a formula.
            string score = rollout.Score?.ToString(CultureInfo.InvariantCulture) ?? "";
            string?[] words = [StartOf(rollout), Word(CauseOf(rollout)), Word(rollout.Undo?.Result)];
            string arguments = Cell(InCell(Arguments(rollout)));
            writer.WriteLine(string.Join(',', cells.Select(Cell).Append(score).Concat(words).Append(arguments)));
        }
    }

    /// <summary>A choice is given by its name, as text.</summary>
    public static Dictionary<string, object> Arguments(Rollout rollout) =>
        rollout.Arguments.ToDictionary(each => each.Key, each => each.Value.Choice ?? (object)each.Value.Number);

    private static string? StartOf(Rollout rollout) => rollout switch
    {
        { WasReset: true } => "reset",
        { BeganMade: true } => "made",
        _ => null,
    };

    private static ResetCause? CauseOf(Rollout rollout) => rollout.WasReset ? rollout.Steps[0].Cause : null;

    private static IEnumerable<object>? Aims(Step step) =>
        step.Made?.Aims.Select(aim => new { aim.Sensing, aim.Measure, aim.Number, aim.State, aim.Result });

    /// <summary>A value as the JSON spells it.</summary>
    private static string? Word(Enum? value) => value is null ? null : JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>A spreadsheet would run a cell that starts like a formula, so an apostrophe goes before it.</summary>
    private static string Cell(string text)
    {
        string safe =
            Terminal.Plain(text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t', ..] ? $"'{text}" : text);
        return safe.AsSpan().ContainsAny(",;\"\n\t") ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }

    private static string InCell(ICollection items) =>
        items.Count == 0 ? "" : JsonSerializer.Serialize<object>(items, JsonSerializerOptions.Web);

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
        Measures = StepNumbers.Measured(step)?.Numbers,
        StepNumbers.Measured(step)?.Poses,
        Values = StepNumbers.Sent(step)?.Numbers,
        step.Choices,
        step.Score,
        step.Cause,
        Aims = Aims(step),
        Steps = step.Inner.Select(Json),
    };

    private static IEnumerable<string[]> Rows(IReadOnlyList<Step> steps, string indent) =>
        steps.SelectMany(step => Rows(step.Inner, indent + "  ").Prepend(
        [
            indent + (step.Purpose == StepPurpose.Preparation ? step.Kind.ToString() : step.Purpose.ToString())
                .ToLowerInvariant(),
            step.Values is null ? step.Name : Phrases.Step(step),
            Phrases.Time(step.Duration),
            step.Reading?.Measures is { } measures ? Phrases.Numbers(measures) + RawPoses(step.Reading)
            : step.Reading is { } reading
                ? $"{reading.State} ({Words.Percent(reading.Confidence)}{(reading.Familiar ? "" : ", unfamiliar")})"
                : Result(step),
        ]));

    /// <summary>Such as "; part as given [0.4, 0, 0, 0, 0, 0.6, 0.8]".</summary>
    private static string RawPoses(Reading reading) => string.Concat(
        from pose in reading.Poses?.AsEnumerable() ?? []
        where pose.Value is not null
        select $"; {pose.Key} as given [{string.Join(", ", pose.Value!.Value.Numbers.Select(PolicyText.Number))}]");

    private static string Result(Step step)
    {
        string result = step is { Kind: StepKind.Start, Result: StepResult.Failed }
            ? StartPhrases.Trouble(step)
            : step.Result.ToString().ToLowerInvariant();
        return result + Phrases.Scored(step.Score)
            + (StartPhrases.Purpose(step) is { } purpose ? $", {purpose}" : "")
            + (step.Reason is null ? "" : $": {step.Reason}");
    }
}
