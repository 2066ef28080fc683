using Knack.Control;
using Knack.Reports;
using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>
/// What the robot is doing, the buttons that fit, and the operator's question. It needs no turn at the project.
/// </summary>
internal static class ControlPanel
{
    private static readonly int[] Budgets = [1, 10, 50, 200];

    public static Html Render(PlayView play, IReadOnlyList<string> skills)
    {
        (string tone, string word) = Headline(play);
        return $"""
            <div class="state" tabindex="-1" data-phase="{play.Phase.ToString().ToLowerInvariant()}">
              <span role="status" class="badge {tone}">{word}</span><p>{Detail(play)}</p>{Buttons(play, skills)}
            </div>
            <div class="asking" aria-live="assertive">{Ask(play.Question)}{Notices(play)}</div>
            """;
    }

    private static (string Tone, string Word) Headline(PlayView play) => play.Phase switch
    {
        _ when play.Question is not null => ("warn", "Waiting for you"),
        _ when play.Stop?.Result == StopResult.Failed => ("bad", "Stop failed"),
        Phase.Playing => ("info live", "Playing"),
        Phase.Elsewhere => ("info live", "Playing elsewhere"),
        Phase.Pausing or Phase.Stopping => ("warn live", $"{play.Phase}"),
        Phase.Paused or Phase.Stopped => ("warn", $"{play.Phase}"),
        Phase.Finished => ("good", "Finished"),
        Phase.Faulted => ("bad", "Fault"),
        _ => ("plain", "Idle"),
    };

    private static Html Detail(PlayView play) => play switch
    {
        { Phase: Phase.Idle } => $"Knack moves nothing until you press Start.",
        { Phase: Phase.Elsewhere } =>
            $"Another Knack drives the robot. This page cannot pause or stop it: use Ctrl-C in its terminal.",
        { Phase: Phase.Pausing } => $"The robot goes on to the end of this rollout or recording.",
        { Phase: Phase.Stopping } => $"The robot is being told to stop.",
        { Phase: Phase.Finished, Rollouts: 0, Recordings: 0 } =>
            $"Nothing was left to learn. To play on, choose a number of rollouts.",
        { Phase: Phase.Playing, Skill: null } => $"Getting the robot ready.",
        { Skill: { } skill, Activity: var (verb, name), Question: null } =>
            $"{Tally(play)} so far · {Name(skill)}: {verb} {Name(name)}",
        { Skill: { } skill, IsOurs: true } => $"{Tally(play)} so far · {Name(skill)}",
        { Rollouts: 0, Recordings: 0 } => Html.Empty,
        _ => $"after {Tally(play)}",
    };

    private static string Tally(PlayView play) =>
        play is { Rollouts: 0, Recordings: > 0 }
            ? Phrases.Count(play.Recordings, "recording")
            : Phrases.Count(play.Rollouts, "rollout");

    private static Html Buttons(PlayView play, IReadOnlyList<string> skills) => play.Phase switch
    {
        Phase.Playing => $"<form id='pause' method='post' action='/control/pause'><button>Pause</button></form>",
        Phase.Pausing or Phase.Paused =>
            $"<form id='resume' method='post' action='/control/resume' data-moves><button class='primary'>Resume</button></form>",
        Phase.Stopping or Phase.Elsewhere => Html.Empty,
        _ => $"""
            <form id="start" method="post" action="/control/start" data-moves>
              <select name="skill" aria-label="Skill to play">
                {Option("", "All skills")}{Html.Each(skills, name => Option(name, name))}</select>
              <select name="rollouts" aria-label="How long to play">
                {Option("", "until trained")}{Html.Each(Budgets, count => Option($"{count}", Phrases.Count(count, "rollout")))}
              </select>
              <button class="primary">Start</button>
            </form>
            """,
    };

    private static Html Ask(OpenQuestion? open) => open is null ? Html.Empty : $"""
        <form id="question-{open.Id}" class="question" method="post" action="/control/answer"
            aria-labelledby="question" tabindex="-1" data-moves>
          <p id="question">{open.Question.Text}</p>
          <input type="hidden" name="question" value="{open.Id}">
          <div>{Html.Each(open.Question.Answers, answer => $"<button name='answer' value='{answer}'>{answer}</button>")}</div>
        </form>
        """;

    private static Html Notices(PlayView play) => $"{Presence(play)}{UnconfirmedStop(play)}{FailedStop(play)}{Fault(play)}";

    /// <summary>Whether the person is needed, for as long as that holds. An open question gives the cause itself.</summary>
    private static Html Presence(PlayView play)
    {
        if (play is not { Phase: Phase.Playing, Question: null, Notice: { } notice } || notice.Skill != play.Skill)
        {
            return Html.Empty;
        }

        return notice.Kind == NoticeKind.MayLeave
            ? Notice("info", "Playing by itself", $"{notice.Text}")
            : Html.If(play.IsResetting, Notice("warn", "Reset needed", $"{notice.Text}"));
    }

    private static Html UnconfirmedStop(PlayView play) => Html.If(
        play is { Phase: Phase.Stopped, Stop.Result: StopResult.Unconfirmed },
        Notice("warn", "Look before you reach in", $"The robot was told to stop, but it does not confirm that it has."));

    private static Html FailedStop(PlayView play) => Html.If(
        play.Stop?.Result == StopResult.Failed,
        Notice("bad", "The robot may still be moving", $"""
            Use the emergency stop before anyone reaches in. Knack told the robot to stop, but {play.Stop?.Cause}
            {Html.If(play.Fault is null, RobotLog(play))}
            """));

    private static Html Fault(PlayView play) =>
        Html.If(play.Fault is not null, Notice("bad", "Play ended", $"{play.Fault} {RobotLog(play)}"));

    private static Html RobotLog(PlayView play) =>
        Html.If(play.Log.Count > 0, Details("The robot's log", $"<pre>{string.Join('\n', play.Log)}</pre>"));
}
