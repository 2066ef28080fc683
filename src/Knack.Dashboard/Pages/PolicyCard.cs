using Knack.Reports;
using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>The best known way and its evidence: a table if it senses once, and otherwise a flow chart of its rules.</summary>
internal static class PolicyCard
{
    public static Html Render(SkillView skill)
    {
        (Html about, Html body) = !skill.IsPlayed && !skill.Report.HasPolicy
            ? ((Html)$"What <code>knack run</code> will do.", Nothing($"Nothing has been learnt yet."))
            : skill.Report.Policy.SensesOnce && skill.Skill.Rules is null ? AsTable(skill) : AsRules(skill);
        IReadOnlyList<string> changes = skill.Report.Assessment.RuleChanges;
        Html written = Html.If(
            changes.Count > 0, $"<ul class='findings' id='written'>{Html.Each(changes, change => $"<li>{change}</li>")}</ul>");
        Html time = skill.Report.Assessment.RunDuration is { } duration
            ? $"<p id='run-time'>{Phrases.RunTime(duration)}</p>"
            : Html.Empty;
        Html estimate = $"""
            <p id="scope">{string.Join(' ', Phrases.Scope(skill.Report))}</p>{time}
            <p class="note">A rate is an estimate, and the true one lies in the range with 90% certainty. A few trials that all
              worked still leave room for a miss, so 9 of 9 gives 95%. The overall rate weighs each start by how often it comes
              up, and so can lie below what the best-tried one shows.</p>
            """;
        return Card("policy", "Best known way", about, $"{body}{written}{Html.If(skill.IsPlayed, estimate)}");
    }

    private static (Html About, Html Body) AsTable(SkillView skill)
    {
        (Policy policy, Behaviour basic) = (skill.Report.Policy, skill.Skill.Basic);
        Html first = policy.Sensing != SensingAction.None.Name
            ? $"Sense with {Name(policy.Sensing)} and prepare as the state requires"
            : (Html)$"Prepare without sensing";
        Html last = basic.IsVoid ? $". That is the whole skill." : (Html)$", then perform {Name(basic.Name)}.";
        Html table = Table(
            "The policy",
            ["If the state is", "First do", "Worked", "Likely rate"],
            Html.Each(skill.Report.Assessment.States, state => $"""
                <tr>
                  <th scope="row"><a href="{Links.Rollouts(new() { Skill = skill.Name, State = state.State })}">
                    {Name(state.State)}</a></th>
                  <td>{Preparation(state.State)}</td>
                  {(policy.Unsolved.Contains(state.State) ? $"<td></td><td></td>" : Record(state))}
                </tr>
                """));
        return ($"{first}{last}", $"{table}{Details("As a flow chart", PolicyFlow.Draw(skill.Report.RulePolicy, basic))}");

        Html Preparation(string state) => policy.Preparations.GetValueOrDefault(state, []) is [_, ..] names
            ? Sequence(names)
            : $"<span class='muted'>{(policy.Unsolved.Contains(state) ? "no way known" : "nothing")}</span>";
    }

    private static (Html About, Html Body) AsRules(SkillView skill)
    {
        Html starts = Table(
            "The policy's trials",
            ["Starting from", "Worked", "Likely rate"],
            Html.Each(skill.Report.Assessment.States, start => $"""
                <tr><th scope="row">{Name(start.State)}</th>{Record(start)}</tr>
                """));
        return (
            $"The first rule that holds is followed. A sensing action runs when a rule needs its reading.",
            $"{PolicyFlow.Draw(skill.Report.RulePolicy, skill.Skill.Basic)}{starts}");
    }
}
