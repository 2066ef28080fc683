using Knack.Common;
using Knack.Reports;
using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>What one skill has learnt, and how. The policy comes first, so that nothing can push it off the screen.</summary>
internal static class SkillPage
{
    public static Page Render(PageRequest request)
    {
        SkillView skill = request.Skill(request["name"] ?? "");
        SkillReport report = skill.Report;
        Html curve = Card(
            "curve",
            "Success against robot actions",
            $"Played by the {report.Learner} learner. The curve includes its exploring.",
            skill.IsPlayed
                ? $"{LearningCurve.Draw(skill)}{LearningCurve.Legend}"
                : Nothing($"The curve begins with the first rollout."));
        return new(skill.Name, $"""
            <div class="heading">
              <div>
                <h1><bdi>{skill.Name}</bdi> {Badge(report)} {PinBadge(report)}</h1>
                <p><a href="{Links.Sensing(skill.Name)}">Its sensing</a> ·
                  <a href="{Links.Rollouts(new() { Skill = skill.Name })}">Its rollouts</a></p>
              </div>
              <dl class="figures">
                {Html.If(skill.IsPlayed, Success(report.Assessment))}
                {RunTime(report.Assessment.RunDuration)}{UseCard.Figure(report)}{SkillsPage.Spent([report])}
              </dl>
            </div>
            {NextStep.For(request, [skill])}
            <div class="pair" id="summary">
              <div class="column">{PolicyCard.Render(skill)}{ArgumentsCard.Render(skill.Skill)}</div>
              <div class="column">
                {Test(report.Proof)}{Diagnosis(report.Assessment.Diagnosis, report.Status)}{Warnings(report)}{curve}</div>
            </div>
            {UseCard.Render(skill)}{DiscoveredCard.Render(report)}{NumberCards.Render(skill)}
            {CellsCard.Render(skill.Rollouts, skill.Name)}{Memory(request, skill)}{CompoundsCard.Render(skill)}
            """);
    }

    private static Html Success(Assessment assessment)
    {
        Html rate = assessment.HasFigure
            ? Figure("Estimated success", Words.Percent(assessment.Success.Mean), Interval(assessment.Success))
            : Figure("Estimated success", "–", "no figure yet");
        return $"{rate}{Html.If(assessment.Refused > 0, Figure("Starts refused", Phrases.Share(assessment.Refused)))}";
    }

    private static Html RunTime(RunDuration? duration)
    {
        if (duration is null)
        {
            return Html.Empty;
        }

        string now = Phrases.Seconds(duration.Seconds);
        string before = Phrases.Seconds(duration.SecondsBefore ?? duration.Seconds);
        return Figure("A run takes", now, before == now ? "" : $"was {before}");
    }

    private static Html Test(Proof? proof)
    {
        const int MostListed = 10;
        if (proof is null)
        {
            return Html.Empty;
        }

        Html links = Html.Each(proof.Failures.Take(MostListed), failure => RolloutLink(failure.Rollout.Id), ", ");
        Html more = Html.If(proof.Failures.Count > MostListed, $" and {proof.Failures.Count - MostListed} more");
        Html failed = Html.If(proof.Failures.Count > 0, $"<p>It failed in {links}{more}.</p>");
        string tone = proof.Verdict == ProofVerdict.Refuted ? "warn" : "info";
        return Notice(tone, "Acceptance test", $"<p>{ProofPhrases.Summary(proof)}</p>{failed}");
    }

    private static Html Warnings(SkillReport report) => Html.If(report.Warnings.Count > 0, $"""
        <div class="stack" id="warnings">{Html.Each(report.Warnings, warning => Notice("warn", "Warning", $"{warning}"))}</div>
        """);

    private static Html Diagnosis(Diagnosis? diagnosis, SkillStatus status)
    {
        const int MostListed = 6;
        if (diagnosis is null or { Causes: [{ Kind: CauseKind.ProofUnfinished }] })
        {
            return Html.Empty;
        }

        Html unsolved = Table("Unsolved states", ["Unsolved state", "Tried there"], Html.Each(diagnosis.Unsolved, each => $"""
            <tr>
              <th scope="row">{Name(each.State)}</th>
              <td>{Html.Each(each.Tried.Take(MostListed).Select(SequenceText), Chip, " ")}
                {Html.If(each.Tried.Count > MostListed, $"and {each.Tried.Count - MostListed} more")}
                {Html.If(each.Tried.Count == 0, $"Nothing could be tried.")}</td>
            </tr>
            """));
        Html tried = Details($"What was tried in {Phrases.Count(diagnosis.Unsolved.Count, "unsolved state")}", unsolved);

        // The table stands for the first sentences, of which there is one a state.
        Html causes = Html.Each(Phrases.Diagnosis(diagnosis).Skip(diagnosis.Unsolved.Count), cause => $"<p>{cause}</p>");
        string title = status == SkillStatus.Stuck ? "Why it is stuck" : "What holds it back so far";
        Html notice = Notice("warn", title, $"{causes}{Html.If(diagnosis.Unsolved.Count > 0, tried)}");
        return $"<div id='diagnosis'>{notice}</div>";

        static Html Chip(string tried) => $"<bdi class='chip' title='{tried}'>{tried}</bdi>";
    }

    private static Html Memory(PageRequest request, SkillView skill)
    {
        if (skill.Memory is not { } memory)
        {
            return Html.Empty;
        }

        string? chosen = request["sensing"] is { } asked && memory.Sensing.ContainsKey(asked) ? asked : null;
        Html effects = EnvironmentCard.Render(skill, memory, chosen, request["behaviour"]);
        if (!skill.HasClipNetwork)
        {
            return effects;
        }

        Rollout latest = skill.Evidence[^1];
        Html about = $"""
            From left to right, the learner picks a sensing action, reads the state and picks a preparation. The thicker a line,
            the likelier that choice. <span class="walk-key">Lit</span> are the choices of {RolloutLink(latest.Id)},
            a {Phrases.Outcome(latest.Outcome)}. Choose a sensing action to look into it. The paper calls this the clip network.
            """;
        Html network = new ClipGraph(skill, memory, chosen ?? skill.Report.Policy.Sensing, latest).Draw();
        return $"{Card("network", "How it chooses in play", about, network)}{effects}";
    }
}
