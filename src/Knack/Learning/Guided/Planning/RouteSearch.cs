using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Planning;

/// <summary>Finds the one route that serves some cases best, where no reading tells them apart.</summary>
/// <param name="model">The model.</param>
/// <param name="graph">Its situations.</param>
/// <param name="looksAgain">Whether a later look mends slips, so that the route need not allow for them.</param>
internal sealed class RouteSearch(WorldModel model, SituationGraph graph, bool looksAgain)
{
    private const int MostSeeds = 6;

    private readonly Dictionary<(Node From, int Action), (Node To, double Chance)[]> outcomes = [];

    /// <summary>
    /// The route, and Σ weight × value. It starts from the cases' own routes and adds or drops steps while that helps.
    /// </summary>
    public (int[] Route, double Value) Best(IReadOnlyList<Case> cases)
    {
        List<(Node Node, double Weight)> belief = [.. cases.GroupBy(each => graph.At(each.Situation), each => each.Weight)
            .Select(same => (Node: same.Key, Weight: same.Sum())).OrderByDescending(each => each.Weight)];
        (int[] Route, double Value) best =
            belief.Take(MostSeeds).Select(int[] (each) => [.. each.Node.Route().Select(edge => edge.Action)])
            .Prepend([]).Select(route => (route, Value: Value(belief, route))).MaxBy(each => each.Value);
        double total = belief.Sum(each => each.Weight);
        bool mayGain = belief.Count > 1
            || (!looksAgain && belief[0].Node.Edges.Count > 0 && best.Value < total * Settings.Sure * model.Goal.Ceiling);
        while (mayGain && belief.Count <= 4 * MostSeeds
            && Edits(belief, best.Route).Select(route => (route, Value: Value(belief, route))).DefaultIfEmpty()
                .MaxBy(each => each.Value) is var next
            && next.route is not null && next.Value > best.Value + total * Settings.ActionCost / 2)
        {
            best = next;
        }

        return best;
    }

    private IEnumerable<int[]> Edits(List<(Node Node, double Weight)> belief, int[] route)
    {
        int longest = model.Words.LongestRoute;
        for (int place = 0; place <= route.Length; place++)
        {
            foreach (int action in route.Length >= longest ? [] : belief.Select(each => each.Node.Best?.Action ?? -1)
                .Concat(belief.Take(MostSeeds)
                    .SelectMany(each => each.Node.Edges.OrderByDescending(edge => edge.Target.Value).Take(MostSeeds))
                    .Select(edge => edge.Action)).Where(action => action >= 0).Distinct())
            {
                yield return [.. route[..place], action, .. route[place..]];
            }

            if (place < route.Length)
            {
                yield return [.. route[..place], .. route[(place + 1)..]];
                belief = Advance(belief, route[place]);
            }
        }
    }

    private double Value(List<(Node Node, double Weight)> belief, int[] route)
    {
        double value = -belief.Sum(each => each.Weight) * route.Sum(graph.Cost);
        foreach (int action in route)
        {
            value += !looksAgain ? 0 : belief.Sum(each =>
                each.Weight * (each.Node.Edges.Find(edge => edge.Action == action)?.Scatters ?? 0) * Settings.Hope
                    * model.Goal.Ceiling);
            belief = Advance(belief, action);
        }

        double survival = route.Aggregate(1.0, (share, action) => share * graph.SurvivalOf(action));
        return value + survival * belief.Sum(each => each.Weight * each.Node.Try.Chance);
    }

    private List<(Node Node, double Weight)> Advance(List<(Node Node, double Weight)> belief, int action)
    {
        List<(Node Node, double Weight)> next = [];
        foreach ((Node node, double weight) in belief)
        {
            foreach ((Node to, double chance) in outcomes.TryGetValue((node, action), out var known) ? known
                : outcomes[(node, action)] = Outcomes(node.Situation, action))
            {
                int place = next.FindIndex(each => each.Node == to);
                next.AddRange(place < 0 ? [(to, 0)] : []);
                next[place < 0 ? ^1 : place] = (to, next[place < 0 ? ^1 : place].Weight + weight * chance);
            }
        }

        return next;
    }

    private (Node To, double Chance)[] Outcomes(Situation at, int action)
    {
        (Situation after, double takes, double slips, _) = model.Predict(at, action, []);
        return looksAgain && takes > 1 - Settings.Sure ? [(graph.At(after), takes + slips * (1 - Settings.ActionCost / takes))]
            : slips > 0 ? [(graph.At(after), takes), (graph.At(after with { Values = at.Values }), slips)]
            : [(graph.At(after), takes)];
    }
}
