using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>What one skill has learnt, and how.</summary>
internal static class SkillPage
{
    public static Page Render(Visit visit)
    {
        SkillView skill = visit.Skill(visit["name"] ?? "");
        Estimate success = skill.Report.Assessment.Success;
        Html curve = Card(
            "curve",
            "Success against robot actions",
            $"Played by the {skill.Report.Learner} learner. The curve includes its exploring.",
            skill.IsPlayed
                ? $"{LearningCurve.Draw(skill)}{LearningCurve.Legend}"
                : Nothing($"The curve begins with the first rollout."));
        return new(skill.Name, $"""
            <div class="heading">
              <div>
                <h1><bdi>{skill.Name}</bdi> {Badge(skill.Report)}</h1>
                <p><a href="{Links.Sensing(skill.Name)}">Its sensing</a> ·
                  <a href="{Links.Rollouts(new() { Skill = skill.Name })}">Its rollouts</a></p>
              </div>
              <dl class="figures">
                {Html.If(skill.IsPlayed, Figure("Success", Words.Percent(success.Mean), Interval(success)))}
                  {SkillsPage.Spent([skill.Report])}
              </dl>
            </div>
            {NextStep.For(visit, [skill])}{(skill.Report.Assessment.Diagnosis is { } diagnosis ? Diagnosis(diagnosis) : null)}
            {Html.Each(skill.Report.Warnings, warning => Notice("warn", "Warning", $"{warning}"))}
            <div class="pair" id="summary">{Policy(skill)}{curve}</div>
            {Memory(visit, skill)}{Compounds.Render(skill)}
            """);
    }

    private static Html Diagnosis(Diagnosis diagnosis)
    {
        const int MostListed = 6;
        Html unsolved = Table("Unsolved states", ["Unsolved state", "Tried there"], Html.Each(diagnosis.Unsolved, each => $"""
            <tr>
              <th scope="row">{Name(each.State)}</th>
              <td>{Html.Each(each.Tried.Take(MostListed).Select(SequenceText), Chip, " ")}
                {Html.If(each.Tried.Count > MostListed, $"and {each.Tried.Count - MostListed} more")}
                {Html.If(each.Tried.Count == 0, $"Nothing could be tried.")}</td>
            </tr>
            """));

        // The last sentence is the advice. The table stands for those before it.
        return Notice(
            "warn", "Why it is stuck", $"{Phrases.Diagnosis(diagnosis).Last()}{Html.If(diagnosis.Unsolved.Count > 0, unsolved)}");

        static Html Chip(string tried) => $"<bdi class='chip' title='{tried}'>{tried}</bdi>";
    }

    private static Html Policy(SkillView skill)
    {
        (Policy policy, Behaviour basic) = (skill.Report.Policy, skill.Pupil.Skill.Basic);
        if (!skill.IsPlayed)
        {
            return Card(
                "policy", "Best known way", $"What <code>knack run</code> will do.", Nothing($"Nothing has been learnt yet."));
        }

        bool senses = policy.Sensing != SensingAction.None.Name;
        Html first = senses
            ? $"Sense with {Name(policy.Sensing)} and prepare as the state requires"
            : (Html)$"Prepare without sensing";
        Html last = basic.IsVoid ? $". That is the whole skill." : (Html)$", then perform {Name(basic.Name)}.";
        return Card("policy", "Best known way", $"{first}{last}", Table(
            "The policy",
            ["If the state is", "First do", "Worked", "Success"],
            Html.Each(skill.Report.Assessment.States, state => $"""
                <tr>
                  <th scope="row"><a href="{Links.Rollouts(new() { Skill = skill.Name, State = state.State })}">
                    {Name(state.State)}</a></th>
                  <td>{Preparation(state.State, state.Successes)}</td>
                  <td class="tight">{Score(state.Successes, state.Trials)}</td>
                  <td class="tight">{Html.If(state.Trials > 0, $"{Bar(state.Success)} {Interval(state.Success)}")}</td>
                </tr>
                """)));

        // Doing nothing is also what is left where no way is known, and must not read as advice there.
        Html Preparation(string state, int successes) => policy.Preparations.GetValueOrDefault(state, []) is [_, ..] names
            ? Sequence(names)
            : $"<span class='muted'>{(successes > 0 ? "nothing" : "no way known")}</span>";
    }

    private static Html Memory(Visit visit, SkillView skill)
    {
        if (skill.Pupil.Learner is not IInspectable learner || !skill.IsPlayed)
        {
            return Html.Empty;
        }

        MemoryView memory = learner.Inspect();
        string sensing = visit["sensing"] is { } chosen && memory.Sensing.ContainsKey(chosen)
            ? chosen
            : skill.Report.Policy.Sensing;
        Rollout latest = skill.Pupil.History.Evidence[^1];
        Html about = $"""
            An edge is as thick as its probability.
            <span class="walk-key">Lit</span> is the latest walk, {RolloutLink(latest.Id)},
            a {Phrases.Outcome(latest.Outcome)}. Choose a sensing action to look into it.
            """;
        return $"""
            {Card("network", "Clip network", about, new ClipGraph(skill, memory, sensing, latest).Draw())}
            {EnvironmentCard.Render(skill, memory, sensing, visit["behaviour"])}
            """;
    }
}
