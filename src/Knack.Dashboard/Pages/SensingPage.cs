using System.Runtime.CompilerServices;
using Knack.Common;
using Knack.Haptics;
using Knack.Reports;
using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>One skill's haptic database, a sensing action at a time.</summary>
internal static class SensingPage
{
    private const int RecentRollouts = 50, MostReadingsDrawn = 200;

    /// <summary>
    /// Finding warnings trains classifiers. A sense is replaced when its recordings change, and its warnings go with it.
    /// </summary>
    private static readonly ConditionalWeakTable<Sense, IReadOnlyList<string>> Warnings = [];

    public static Page Render(PageRequest request)
    {
        Repertoire repertoire = request.Project.Repertoire;
        Skill first = repertoire.Skills.FirstOrDefault(
            each => request.Project.Agent.Database.Of(each).Any(sense => sense.Recordings.Count > 0))
            ?? repertoire.Skills[0];
        SkillView skill = request.Skill(request["skill"] ?? first.Name);
        IReadOnlyList<Sense> senses = skill.Senses;
        string? wanted = request["action"] ?? (skill.Read is [var read, ..] ? read : null);
        Sense? shown = senses.FirstOrDefault(sense => sense.Action.Name == wanted) ?? (senses is [var any, ..] ? any : null);
        Html choices = Html.Each(senses, sense => Choice(skill, sense, sense == shown));
        Html body = shown is null
            ? Notice("info", "This skill senses nothing", $"If its situations differ, give it states and a sensing action.")
            : $"<nav class='choices' aria-label='Sensing actions'>{choices}</nav>{Describe(request, skill, shown)}";
        Html skills = Html.Each(
            repertoire.Skills, each => Tab(Links.Sensing(each.Name), each.Name == skill.Name, $"<bdi>{each.Name}</bdi>"));
        return new("Sensing", $"""
            <div class="heading">
              <h1>Sensing</h1>
              <nav class="tabs" aria-label="Skills">{skills}</nav>
            </div>
            {body}
            """);
    }

    private static Html Choice(SkillView skill, Sense sense, bool current)
    {
        string name = sense.Action.Name;
        string source = MeasuresOf(sense) is { } measures ? Phrases.Count(measures.Count, "measure")
            : sense.Action.Records ? Phrases.Count(sense.Recordings.Count, "recording")
            : "reports the state";
        string accuracy = sense.IsReady ? Words.Percent(sense.Profile.Accuracy) : "–";
        return Tab(Links.Sensing(skill.Name, name), current, $"""
            <span>{Name(name)} {Html.If(skill.Read.Contains(name), Badge("good", "in use"))}</span>
            {Html.If(sense.Recordings.Count > 0, $"<span><b>{accuracy}</b> <small>accuracy</small></span>")}
            <small>{source}</small>
            """);
    }

    private static IReadOnlyList<Measure>? MeasuresOf(Sense sense) => sense.IsReady ? sense.Profile.Measures : null;

    private static Html Describe(PageRequest request, SkillView skill, Sense sense)
    {
        string action = sense.Action.Name;
        if (MeasuresOf(sense) is { } measures)
        {
            return $"{Unfamiliar(skill, action)}{Measures(skill, action, measures)}";
        }

        if (sense.Action.Reports is { } reports)
        {
            return Notice(
                "info", "Nothing to collect", $"{Name(action)} answers with the state itself: {Html.Each(reports, Name, ", ")}.");
        }

        if (sense.Recordings.Count == 0 && skill.Skill.DiscoversStates)
        {
            return Notice("info", "Nothing discovered here", $"Play has taken no states or measures from {Name(action)} so far.");
        }

        if (sense.Recordings.Count == 0)
        {
            return Notice(
                "info", "No recordings yet", $"Play collects them first. Press <b>Start</b>, or run <code>knack collect</code>.");
        }

        string? only = sense.States.FirstOrDefault(state => state == request["state"]);
        List<Trace> traces = [.. sense.States.Index().Where(state => only is null || state.Item == only)
            .SelectMany(state => Traces.Sample(sense, state.Item, Traces.Colour(state.Index)))];
        Html legend = Html.Each(sense.States.Index(), state => Tab(
            Links.Sensing(skill.Name, action, state.Item == only ? null : state.Item, request["channel"]),
            state.Item == only,
            $"<i class='swatch {Traces.Colour(state.Index)}'></i>{Name(state.Item)}"));
        Html plots = Traces.Draw(traces, request["channel"], channel => Links.Sensing(skill.Name, action, only, channel));
        Html recordings = Card(
            "recordings",
            "Recordings by state",
            $"{traces.Count} of {sense.Recordings.Count}, overlaid. Choose a state to see it alone.",
            $"<nav class='tabs' aria-label='States'>{legend}</nav>{plots}");
        Html confusion = Card(
            "confusion",
            "Confusion matrix",
            $"How each recording is read by a classifier that was not trained on it.",
            sense.IsReady ? Confusion(sense.Validation) : Nothing($"This needs two recordings of each state."));
        return $"""
            {Html.Each(Warnings.GetValue(sense, each => each.Warnings()), warning => Notice("warn", "Warning", $"{warning}"))}
            {Unfamiliar(skill, action)}
            <div class="pair{(sense.States.Count > 5 ? " stacked" : " uneven")}" id="database">{recordings}{confusion}</div>
            """;
    }

    /// <summary>Only the readings of starts are drawn, so that a drift is not hidden among the effects of moves.</summary>
    private static Html Measures(SkillView skill, string action, IReadOnlyList<Measure> measures)
    {
        List<(double Id, Reading Reading)> readings =
        [
            .. from rollout in skill.Evidence.TakeLast(MostReadingsDrawn)
               let first = rollout.Opening.FirstOrDefault(step => step.Name == action)?.Reading
               where first is not null
               select ((double)rollout.Id, first),
        ];
        Html plots = Html.Each(measures, measure =>
        {
            List<(double X, double Y)> points = [.. readings.Select(each => (each.Id, each.Reading.Number(measure.Name)))];
            Plot plot = new(Axis.Over(points.Select(each => each.X)).Padded, Axis.Over(points.Select(each => each.Y)).Padded);
            Html marks = plot.Marks("seen", points);
            return $"<figure>{plot.Titled($"{measure.Name} by rollout", "rollout", measure.Name, Html.Empty, marks)}</figure>";
        });
        return Card(
            "measures",
            "Measures",
            $"What {Name(action)} found at the start of the latest rollouts, before any move.",
            readings.Count == 0 ? Nothing($"It has not been read yet.") : $"<div class='scatters'>{plots}</div>");
    }

    private static Html Unfamiliar(SkillView skill, string action)
    {
        List<(long Id, string Why)> odd =
        [
            .. from rollout in skill.Evidence.TakeLast(RecentRollouts)
               from step in rollout.StepsWithSteering
               where step.Name == action && step.Reading is { Familiar: false }
               select (rollout.Id, step.Reading!.Unfamiliarity!),
        ];
        return odd is [.., var last]
            ? Notice("warn", $"{Phrases.Count(odd.Count, "unfamiliar reading")} lately",
                $"The last was in {RolloutLink(last.Id)}. {last.Why}")
            : Html.Empty;
    }

    private static Html Confusion(Validation validation)
    {
        Html matrix = $"""
            <table class="confusion">
              <caption>Rows are the true state, columns the state read.
                {validation.Right} of {validation.Total} are right.</caption>
              <thead><tr><td></td>{Html.Each(validation.States, state => $"<th scope='col'>{Name(state)}</th>")}</tr></thead>
              <tbody>{Html.Each(validation.Confusion.Index(), row => Row(row.Index, row.Item))}</tbody>
            </table>
            """;
        return Scroller("Confusion matrix", matrix);

        Html Row(int truth, IReadOnlyList<int> counts)
        {
            double Heat(int count) => Math.Ceiling(3.0 * count / Math.Max(1, counts.Sum()));

            Html cells = Html.Each(counts.Index(), cell => $"""
                <td class="{(cell.Index == truth ? "right" : "wrong")} heat-{Heat(cell.Item)}">{cell.Item}</td>
                """);
            return $"<tr><th scope='row'>{Name(validation.States[truth])}</th>{cells}</tr>";
        }
    }
}
