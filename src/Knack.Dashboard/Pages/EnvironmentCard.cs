using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>
/// The environment model, as one small state graph a behaviour. In a single graph, a hundred would be a tangle.
/// </summary>
internal static class EnvironmentCard
{
    public static Html Render(SkillView skill, MemoryView memory, string sensing, string? chosen)
    {
        IReadOnlyList<string> states = skill.Report.Sensing.FirstOrDefault(each => each.Name == sensing)?.States ?? [];
        if (states.Count < 2)
        {
            return Card("model", "Environment model", $"Without sensing there are no states to tell apart.", Html.Empty);
        }

        HashSet<string> used = [.. skill.Used];

        // First what the policy relies on, then what changes the state most.
        List<IGrouping<string, TransitionEdge>> behaviours = [.. memory.Transitions
            .Where(edge => edge.Sensing == sensing && edge.Behaviours.Count > 0)
            .GroupBy(edge => SequenceText(edge.Behaviours))
            .Where(edges => StateGraph.Telling(edges).Any())
            .OrderByDescending(edges => used.Contains(edges.Key))
            .ThenBy(edges => edges.First().Behaviours.Count)
            .ThenByDescending(Change)];
        (int drawn, string style) = states.Count > StateGraph.Few ? (2, "models large") : (3, "models");
        Html graphs = Html.Each(behaviours.OrderByDescending(edges => edges.Key == chosen).Take(drawn), edges => $"""
            <figure>
              <figcaption>{Sequence(edges.First().Behaviours)}</figcaption>{StateGraph.Draw(edges.Key, states, edges)}
            </figure>
            """);
        IEnumerable<string> names = behaviours.Select(edges => edges.Key).Order();
        Html picker = $"""
            <form class="filters" action="/skill#model">
              <input type="hidden" name="name" value="{skill.Name}"><input type="hidden" name="sensing" value="{sensing}">
              {Select($"{behaviours.Count} behaviours have a known effect", "behaviour", "The most telling", names, chosen)}
              <button>Show</button>
            </form>
            """;
        Html body = behaviours.Count == 0
            ? Nothing($"No behaviour's effect has been seen with this sensing action yet.")
            : $"<div class='{style}'>{graphs}</div>{Html.If(behaviours.Count > drawn, picker)}";
        Html about = $"Where a behaviour leads, as sensed with {Name(sensing)}. From a dashed state, no clear effect is known.";
        return Card("model", "Environment model", about, body);
    }

    private static double Change(IEnumerable<TransitionEdge> edges) =>
        StateGraph.Telling(edges).Where(edge => edge.From != edge.To).Sum(edge => edge.Probability);
}
