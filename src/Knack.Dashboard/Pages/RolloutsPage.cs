using Knack.Reports;
using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>The history, newest first. Pages are cut at a rollout's number, so an older one holds still during play.</summary>
internal static class RolloutsPage
{
    private const int PageSize = 50;

    public static Page Render(PageRequest request)
    {
        RolloutFilter filter = new()
        {
            Skill = request["skill"],
            Outcome = Enum.TryParse(request["outcome"], ignoreCase: true, out Outcome wanted) ? wanted : null,
            State = request["state"],
            Behaviour = request["behaviour"],
            Cell = request["cell"],
        };
        long before = long.TryParse(request["before"], out long given) ? given : long.MaxValue;
        List<Rollout> matches = [.. request.Project.Store.Rollouts.Where(filter.Matches)];
        int end = matches.FindLastIndex(rollout => rollout.Id < before) + 1;
        int start = Math.Max(0, end - PageSize);
        long? newer = end + PageSize < matches.Count ? matches[end + PageSize].Id : null;
        long? older = start > 0 ? matches[start].Id : null;
        Html list = (request.Project.Store.Rollouts.Count, end) switch
        {
            (0, _) => Nothing($"Nothing has been played yet. Press <b>Start</b>, or run <code>knack play</code>."),
            (_, 0) => Nothing($"No rollout fits. <a href='/rollouts'>Show them all</a>"),
            _ => $"""
                {List(Enumerable.Reverse(matches[start..end]))}
                <nav class="pager" aria-label="More rollouts">
                  <span>{matches.Count - end + 1:N0}–{matches.Count - start:N0} of {matches.Count:N0}</span>
                  {Html.If(end < matches.Count, $"<a class='button' href='{Links.Rollouts(filter, newer)}'>Newer</a>")}
                  {Html.If(start > 0, $"<a class='button' id='older' href='{Links.Rollouts(filter, older)}'>Older</a>")}
                </nav>
                """,
        };
        Html counts = Html.Each(
            Enum.GetValues<Outcome>(), outcome => Figure($"{outcome}", $"{matches.Count(each => each.Outcome == outcome):N0}"));
        return new("Rollouts", $"""
            <div class="heading">
              <h1>Rollouts</h1>
              <dl class="figures">
                {Figure(filter == new RolloutFilter() ? "In all" : "Matching", $"{matches.Count:N0}")}
                {counts}
              </dl>
            </div>
            <div class="card" id="history">{Filters(request, filter)}{list}</div>
            """);
    }

    public static Html List(IEnumerable<Rollout> rollouts) => Table(
        "Rollouts",
        ["Rollout", "Outcome", "Skill", "Sensing", "Reading", "Preparation", "Robot time", "Started"],
        Html.Each(rollouts, rollout => $"""
            <tr id="rollout-{rollout.Id}"{Html.If(rollout.Voided, $" class='voided'")}>
              <th scope="row"><a class="number" href="{Links.Rollout(rollout.Id)}">{rollout.Id}</a></th>
              <td class="tight" title="{rollout.Reason}">{Badge(rollout)}</td>
              <td>{Name(rollout.Skill)} {Html.If(rollout.Cell is not null, $"<bdi class='tag'>{rollout.Cell}</bdi>")}
                {Start(rollout)}{Arguments(rollout)}</td>
              <td>{Name(rollout.Sensing)}</td><td>{Found(rollout)}</td>
              <td>{Sequence(Moves(rollout))}</td>
              <td class="tight">{Phrases.Time(rollout.Duration)}</td><td class="tight muted">{Date(rollout.Started)}</td>
            </tr>
            """));

    private static Html Arguments(Rollout rollout) =>
        Html.If(rollout.Arguments.Count > 0, $"<br>{Numbers(Phrases.Arguments(rollout.Arguments))}");

    /// <summary>How it began, if its skill makes its own starts.</summary>
    private static Html Start(Rollout rollout) => Html.If(
        rollout.BeganMade || rollout.Steps is [{ Cause: not null }, ..],
        $"<span class='tag start'>{StartPhrases.Short(rollout)}</span>");

    /// <summary>The reading that the preparation began from, or its numbers.</summary>
    private static Html Found(Rollout rollout) =>
        rollout.Steps.FirstOrDefault(step => step.Name == rollout.Sensing)?.Reading?.Measures is { } measures
            ? Numbers(Phrases.Numbers(measures))
            : Name(rollout.State);

    private static Html Numbers(string text) => $"<bdi class='name numbers' title='{text}'>{text}</bdi>";

    private static IReadOnlyList<string> Moves(Rollout rollout) =>
    [
        .. rollout.Steps.Where(step => step is { Kind: StepKind.Behave, Purpose: StepPurpose.Preparation }).Select(Phrases.Step),
    ];

    private static Html Filters(PageRequest request, RolloutFilter filter)
    {
        Repertoire repertoire = request.Project.Repertoire;
        List<string> cells =
            [.. request.Project.Store.Rollouts.Select(rollout => rollout.Cell).OfType<string>().Distinct().Order()];
        IEnumerable<string> skills = repertoire.Skills.Select(skill => skill.Name);
        IEnumerable<string> states = repertoire.Skills.SelectMany(skill => skill.States)
            .Concat(repertoire.Sensing.SelectMany(action => action.Reports ?? [])).Append(SensingAction.AnyState);
        IEnumerable<string> behaviours = repertoire.Requested.Select(behaviour => behaviour.Name).Concat(skills);
        string? outcome = filter.Outcome is { } chosen ? Phrases.Outcome(chosen) : null;
        return $"""
            <form class="filters" action="/rollouts" role="search" aria-label="Rollouts">
              {Select("Skill", "skill", "All", skills, filter.Skill)}
              {Select("Outcome", "outcome", "All", Enum.GetValues<Outcome>().Select(Phrases.Outcome), outcome)}
              {Select("State", "state", "All", states, filter.State)}
              {Select("Behaviour", "behaviour", "All", behaviours, filter.Behaviour)}
              {Html.If(cells.Count > 0, Select("Cell", "cell", "All", cells, filter.Cell))}
              <button>Filter</button>
              {Html.If(filter != new RolloutFilter(), $"<a class='button' href='/rollouts'>Clear</a>")}
            </form>
            """;
    }
}
