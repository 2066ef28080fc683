using Knack.Reports;

namespace Knack.Dashboard;

/// <summary>
/// The pieces that all pages are built from. A tone is a class of the style sheet: good, bad, warn, info or plain.
/// </summary>
internal static class Parts
{
    /// <summary>A table may cut a longer name short, so it shows whole on hovering.</summary>
    private const int NeverCut = 12;

    public static Html Name(string name) =>
        $"<bdi class='name'{Html.If(name.Length > NeverCut, $" title='{name}'")}>{name}</bdi>";

    public static Html Badge(string tone, string text) => $"<span class='badge {tone}'>{text}</span>";

    public static Html Badge(SkillReport report) => Badge(Tone(report), Phrases.Status(report));

    public static Html Badge(Rollout rollout)
    {
        string tone = rollout.Outcome switch { Outcome.Success => "good", Outcome.Failure => "bad", _ => "warn" };
        return $"""
            {Badge(rollout.Voided ? "plain" : tone, Phrases.Outcome(rollout.Outcome))}
            {Html.If(rollout.CorrectedFrom is not null, $"<span class='tag'>corrected</span>")}
            {Html.If(rollout.IsRun, $"<span class='tag'>in use</span>")}
            {Html.If(rollout.Voided, $"<span class='tag'>voided</span>")}
            {Html.If(rollout.BeganUnfamiliar, $"<span class='tag'>unfamiliar start</span>")}
            """;
    }

    public static Html PinBadge(SkillReport report) => report.Pin switch
    {
        null => Html.Empty,
        { Conflicts.Count: > 0 } => Badge("bad", "pin cannot be run"),
        { BetterKnown: true } => Badge("warn", "pinned, better known"),
        _ => Badge("plain", "pinned"),
    };

    public static string Tone(SkillReport report) => report.Status switch
    {
        SkillStatus.WellTrained => "good",
        SkillStatus.Stuck => "warn",
        _ => report.Rollouts == 0 ? "plain" : "info",
    };

    public static Html Notice(string tone, string title, Html text) =>
        $"<div class='notice {tone}'><strong>{title}</strong><div>{text}</div></div>";

    public static Html Card(string id, string title, Html about, Html body) => $"""
        <section class="card" id="{id}" aria-labelledby="{id}-title">
          <header><h2 id="{id}-title">{title}</h2><p>{about}</p></header>{body}
        </section>
        """;

    public static Html Nothing(Html text) => $"<p class='nothing'>{text}</p>";

    public static Html Figure(string label, string value, string note = "") =>
        $"<div><dt>{label}</dt><dd><b>{value}</b> <span>{note}</span></dd></div>";

    /// <summary>What may be wider than a tablet scrolls sideways, by keyboard too.</summary>
    public static Html Scroller(string label, Html content) =>
        $"<div class='scroller' role='group' aria-label='{label}' tabindex='0'>{content}</div>";

    public static Html Table(string label, IEnumerable<string> header, Html rows) => Scroller(label, $"""
        <table>
          <thead><tr>{Html.Each(header, title => $"<th scope='col'>{title}</th>")}</tr></thead><tbody>{rows}</tbody>
        </table>
        """);

    public static Html Details(string summary, Html content) => $"<details><summary>{summary}</summary>{content}</details>";

    public static Html Tab(string address, bool current, Html content) =>
        $"<a href='{address}'{Html.If(current, $" aria-current='true'")}>{content}</a>";

    public static Html Option(string value, string text, bool selected = false) =>
        $"<option value='{value}'{Html.If(selected, $" selected")}>{text}</option>";

    public static Html Select(string label, string field, string any, IEnumerable<string> values, string? chosen) => $"""
        <label>{label}<select name="{field}">
          {Option("", any)}
            {Html.Each(values.Append(chosen).OfType<string>().Distinct(), value => Option(value, value, value == chosen))}
        </select></label>
        """;

    /// <summary>The browser rewrites it in the reader's time zone.</summary>
    public static Html Date(DateTimeOffset date) =>
        $"<time datetime='{date.UtcDateTime.ToString("s")}Z'>{date.ToString("u")}</time>";

    public static Html RolloutLink(long id) => $"<a href='{Links.Rollout(id)}'>rollout {id}</a>";

    public static Html Sequence(IReadOnlyList<string> behaviours) => behaviours.Count == 0
        ? $"<span class='muted'>{Behaviour.Void.Name}</span>"
        : Html.Each(Runs(behaviours), run => $"<bdi class='chip'>{run}</bdi>", " → ");

    public static string SequenceText(IReadOnlyList<string> behaviours) =>
        behaviours.Count == 0 ? Behaviour.Void.Name : string.Join(" → ", Runs(behaviours));

    public static string Interval(Estimate rate) => $"{100 * rate.Low:0}–{100 * rate.High:0}%";

    /// <summary>Two cells of a table: the count, and the rate that it supports.</summary>
    public static Html Record(int successes, int trials) =>
        Record(new("", trials, successes, Estimate.FromCounts(successes, trials)));

    /// <summary>The same for a policy's trials from one start, with the share that it refuses.</summary>
    public static Html Record(StateEvidence start) => $"""
        <td class="tight">{Phrases.Record(start)}</td>
        <td class="tight">{Html.If(start.Trials > 0, $"{Bar(start.Success)} {Interval(start.Success)}")}</td>
        """;

    private static Html Bar(Estimate rate) => $"""
        <svg class="bar" aria-hidden="true"><rect class="track" width="100%" y="4" height="4" rx="2"/>
          <rect class="range" x="{100 * rate.Low}%" width="{100 * (rate.High - rate.Low)}%" y="2" height="8" rx="4"/>
          <circle cx="{100 * rate.Mean}%" cy="6" r="4"/></svg>
        """;

    /// <summary>Repeats are counted, as in "rotate-90 ×3".</summary>
    private static IEnumerable<string> Runs(IReadOnlyList<string> names)
    {
        for (int start = 0, length; start < names.Count; start += length)
        {
            length = names.Skip(start).TakeWhile(name => name == names[start]).Count();
            yield return length == 1 ? names[start] : $"{names[start]} ×{length}";
        }
    }
}
