using Knack.Common;
using Knack.Haptics;
using Knack.Reports;
using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>One rollout: what happened, what was felt, and the buttons to amend it.</summary>
internal static class RolloutPage
{
    private const int MostUnfolded = 2;

    public static Page Render(PageRequest request, long id)
    {
        Rollout rollout = request.Project.Store.Find(id);
        Skill? skill = request.Project.Repertoire.Skills.FirstOrDefault(each => each.Name == rollout.Skill);
        IReadOnlyList<Recording> recordings = request.Project.Store.RecordingsOf(id);
        int last = request.Project.Store.Rollouts.Count;
        string origin = rollout.IsRun ? "A recorded run" : $"Played by the {rollout.Learner} learner";
        Html steps = Card(
            "steps",
            "Steps",
            $"{origin}{(rollout.Cell is { } cell ? $", in the cell {cell}" : "")}.",
            rollout.Steps.Count == 0 ? Nothing($"No step was stored.") : Steps(rollout.AllSteps));
        Html replay = Card("replay", "Replay", $"What happened on the simulated table.", $"""
            <div class="replay" id="replay-{id}" data-keep>
              <img src="{Links.Rollout(id)}/replay.svg" alt="Replay of rollout {id}"></div>
            """);
        Html account = $"{steps}{Verdict(rollout)}";
        Html story = request.Project.Store.ReplayOf(id) is null ? account : $"<div class='stack'>{account}</div>{replay}";
        Html readings = Html.Each(
            Readings(rollout.AllSteps, rollout.Skill).Where(each => each.Step.RecordingIndex < recordings.Count),
            each => Trace(request, id, each.Skill, each.Step, recordings[each.Step.RecordingIndex!.Value]));
        return new($"Rollout {id}", $"""
            <div class="heading">
              <div>
                <h1>Rollout {id} {Badge(rollout)}</h1>
                <p>{(skill is null ? Name(rollout.Skill) : $"<a href='{Links.Skill(skill.Name)}'>{Name(skill.Name)}</a>")}
                  {Arguments(rollout)} ·
                  {Date(rollout.Started)} · {Phrases.Count(rollout.Actions, "robot action")} ·
                  {Phrases.Time(rollout.Duration)}</p>
              </div>
              <nav class="pager" aria-label="Other rollouts">
                {Html.If(id > 1, $"<a class='button' href='{Links.Rollout(id - 1)}'>Previous</a>")}
                {Html.If(id < last, $"<a class='button' id='next' href='{Links.Rollout(id + 1)}'>Next</a>")}
              </nav>
            </div>
            {Notices(rollout, request.Project.Store.IsForgotten(rollout))}
            <div class="pair" id="story">{story}</div>
            {readings}
            """);
    }

    private static Html Notices(Rollout rollout, bool forgotten)
    {
        Html ended = Notice("warn", rollout.Outcome == Outcome.Aborted ? "Aborted" : "Cut short", $"{rollout.Reason}");
        Html stale = Notice("info", "Forgotten", $"Something that took part has changed since, so it is not learnt from.");
        Html invented = rollout.Invention is { } made
            ? Notice("info", "Invented here", $"{Sequence(made.Behaviours)} for the state {Name(made.State)}")
            : Html.Empty;
        return $"{Html.If(rollout.Reason is not null, ended)}{Html.If(forgotten, stale)}{invented}";
    }

    private static Html Verdict(Rollout rollout)
    {
        bool judged = rollout is { Outcome: not Outcome.Aborted, Steps: [.., { Kind: StepKind.Check }] };
        string opposite = Phrases.Outcome(rollout.Outcome == Outcome.Success ? Outcome.Failure : Outcome.Success);
        string standing = rollout switch
        {
            { Voided: true } => "It is voided: it stays in the history, but is not learnt from.",
            { Outcome: Outcome.Aborted } => "It was aborted, so it has no verdict and is not learnt from.",
            { CorrectedFrom: { } first } => $"It was recorded as a {Phrases.Outcome(first)}, and is learnt from as corrected.",
            _ when !judged => "It ended before the check. Void it if that was not the behaviour's fault.",
            _ => "Correct it if the check was wrong. Void it if the try was not fair, as when someone bumped the table.",
        };
        return Card("verdict", "Verdict", $"{standing} A change reaches a running play, and can be undone.", $"""
            <form class="filters" method="post" action="{Links.Rollout(rollout.Id)}">
              {Html.If(judged, $"<button name='change' value='{opposite}'>Correct to {opposite}</button>")}
              <button name="change" value="{(rollout.Voided ? "restore" : "void")}">
                {(rollout.Voided ? "Restore" : "Void")}</button>
            </form>
            """);
    }

    private static Html Steps(IReadOnlyList<Step> steps) => $"<ol class='steps'>{Html.Each(steps, Item)}</ol>";

    private static Html Item(Step step) => $"""
        <li class="{step.Result.ToString().ToLowerInvariant()}">
          <div>
            <span class="kind">{Kind(step)}</span>
            <span>{Name(step.Name)} {Html.If(step.Values is not null, Chip(Phrases.Values(step)))} {Result(step)} {Score(step)}
              {(StartPhrases.Purpose(step) is { } purpose ? $"<span class='muted'>{purpose}</span>" : Html.Empty)}</span>
            <small>{Phrases.Time(step.Duration)}</small>
          </div>
          {(step.Inner.Count > 0 ? Steps(step.Inner) : null)}
        </li>
        """;

    private static string Kind(Step step) => step switch
    {
        { Purpose: not StepPurpose.Preparation } => $"{step.Purpose}",
        { Kind: StepKind.Behave } => step.Inner.Count > 0 ? "Skill" : "Prepare",
        _ => $"{step.Kind}",
    };

    private static Html Result(Step step) => step switch
    {
        { Reading: { } reading } => $"""
            found {(reading.Measures is null ? State(reading) : Numbers(reading.Measures))}
            {Html.If(!reading.Familiar, Badge("warn", "unfamiliar"))}
            """,
        { Result: StepResult.Unknown } => Badge("warn", "no answer"),
        { Kind: StepKind.Check } => step.Result == StepResult.Done ? Badge("good", "yes") : Badge("bad", "no"),
        { Result: StepResult.Done } => Html.Empty,
        { Kind: StepKind.Start } => Badge("bad", StartPhrases.Trouble(step)),
        { Inner.Count: > 0, Result: StepResult.Failed } => Badge("bad", "cut short"),
        _ => $"{Badge("bad", step.Result == StepResult.Failed ? "cut short" : "not started")} {step.Reason}",
    };

    private static Html Score(Step step) =>
        Numbers(step.Score is { } score ? new Dictionary<string, double> { ["score"] = score } : null);

    private static Html State(Reading reading) =>
        $"<bdi class='chip'>{reading.State}</bdi> <span class='muted'>{Words.Percent(reading.Confidence)} sure</span>";

    private static Html Numbers(IReadOnlyDictionary<string, double>? numbers) =>
        numbers is null ? Html.Empty : Chip(Phrases.Numbers(numbers));

    private static Html Chip(string values) => $"<bdi class='chip numbers'>{values}</bdi>";

    private static Html Arguments(Rollout rollout) =>
        Html.If(rollout.Arguments.Count > 0, $"<span id='arguments'>with {Chip(Phrases.Arguments(rollout.Arguments))}</span>");

    /// <summary>The steps that left a recording, each with the skill whose classifier read it.</summary>
    private static IEnumerable<(string Skill, Step Step)> Readings(IReadOnlyList<Step> steps, string skill) =>
        steps.SelectMany(step => step.RecordingIndex is null
            ? Readings(step.Inner, step.Kind == StepKind.Behave ? step.Name : skill)
            : [(skill, step)]);

    private static Html Trace(PageRequest request, long id, string skill, Step step, Recording recording)
    {
        Sense? sense = request.Project.Repertoire.Skills.Where(each => each.Name == skill)
            .SelectMany(request.Project.Agent.Database.Of).FirstOrDefault(each => each.Action.Name == step.Name);
        List<Trace> known = sense is null || step.Reading is null ? [] : [.. Traces.Sample(sense, step.Reading.State, "known")];
        Html about = $"""
            {Html.If(known.Count > 0, $"In grey, the haptic database's recordings of {Name(step.Reading?.State ?? "")}.")}
            {step.Reading?.Unfamiliarity}
            """;
        Html plots = Traces.Draw([.. known, new(recording, "own")], request["channel"], channel => Links.Rollout(id, channel));
        return Card(
            $"trace-{step.RecordingIndex}",
            $"Trace {step.RecordingIndex + 1}: {step.Name}",
            about,
            step.RecordingIndex < MostUnfolded ? plots : Details(Phrases.Count(recording.Channels.Count, "channel"), plots));
    }
}
