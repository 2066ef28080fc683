using Knack.Common;
using Knack.Reports;
using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>A skill in production: its pin, and how its recorded runs fare.</summary>
internal static class UseCard
{
    private const int MostBatches = 40, SmallestBatch = 10;

    public static Html Render(SkillView skill)
    {
        SkillReport report = skill.Report;
        Html about = report.Pin is null
            ? (Html)$"Runs follow the best known way, which further play can change."
            : $"Runs follow the pin, whatever is learnt later.";
        Html runs = report.InUse is { } use
            ? (Html)$"<p>{Phrases.InUse(use)}.</p>"
            : $"<p>To see its success rate in use, run it with <code>--record</code>.</p>";
        return Html.If(report.Pin is not null || report.InUse is not null, Card("use", "In use", about, $"""
            <div class="scatters"><div class="stack">{runs}{Pin(report)}</div>{Trend(report.InUse?.Rollouts ?? [])}</div>
            """));
    }

    public static Html Figure(SkillReport report) => report.InUse is { Runs: > 0 } use
        ? Parts.Figure("In use", $"{use.Successes:N0}", $"of {use.Runs:N0}")
        : Html.Empty;

    public static Html Badge(SkillReport report) => report.InUse is { Runs: > 0 } use
        ? Parts.Badge(use.Alarms.Count > 0 ? "warn" : "plain", $"{Phrases.Score(use.Successes, use.Runs)} in use")
        : Html.Empty;

    private static Html Pin(SkillReport report)
    {
        if (report.Pin is not { } pin)
        {
            return Html.Empty;
        }

        Html rules = Html.Each(pin.Rules, rule => $"<p>{rule}</p>");
        bool differs = pin.Rules.Count > 0 && !pin.Rules.SequenceEqual(report.Rules);
        return $"""
            {Html.Each(pin.Sentences(report.Name), sentence => $"<p>{sentence}</p>")}
            {Html.If(differs, Notice("info", "The pinned policy", rules))}
            """;
    }

    /// <summary>The share of successes in equal batches, counted back from the latest run.</summary>
    private static Html Trend(IReadOnlyList<Rollout> runs)
    {
        int size = Math.Max(SmallestBatch, runs.Count / MostBatches);
        List<(double X, double Y)> points = [.. runs.Skip(runs.Count % size).Chunk(size)
            .Select(batch => ((double)batch[^1].Id, (double)batch.Count(run => run.Outcome == Outcome.Success) / size))];
        if (points.Count < 2)
        {
            return Html.Empty;
        }

        Plot plot = new(Axis.Over(points.Select(point => point.X)).Padded, new(0, 1)) { YLabel = Words.Percent };
        (string up, Html line) = ($"success of {size} runs at a time", $"<path class='curve' d='{plot.Path(points)}'/>");
        return $"<figure>{plot.Titled($"The {up}", "rollout", up, line, plot.Marks("seen", points))}</figure>";
    }
}
