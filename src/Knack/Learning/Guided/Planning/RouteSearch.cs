using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Planning;

/// <summary>Finds the one route that serves some cases best, where no reading tells them apart.</summary>
/// <param name="model">The model.</param>
/// <param name="graph">Its situations.</param>
/// <param name="looksAgain">Whether a later look mends slips, so that the route need not allow for them.</param>
internal sealed class RouteSearch(WorldModel model, SituationGraph graph, bool looksAgain)
{
    private const int MostSeeds = 6;

    private readonly Dictionary<(Node From, int Action), Passage> passages = [];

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

    private static double BestTarget(Edge edge) => edge.Branches.Select(branch => branch.Target.Value).DefaultIfEmpty().Max();

    private IEnumerable<int[]> Edits(List<(Node Node, double Weight)> belief, int[] route)
    {
        int longest = model.Words.LongestRoute;
        for (int place = 0; place <= route.Length; place++)
        {
            foreach (int action in route.Length >= longest ? [] : belief.Select(each => each.Node.Best?.Action ?? -1)
                .Concat(belief.Take(MostSeeds)
                    .SelectMany(each => each.Node.Edges.OrderByDescending(BestTarget).Take(MostSeeds))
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
        double survival = 1;
        foreach (int action in route)
        {
            survival *= graph.SurvivalOf(action);
            value += survival * belief.Sum(each => each.Weight * PassageOf(each.Node, action).Mended);
            belief = Advance(belief, action);
        }

        return value + survival * belief.Sum(each => each.Weight * each.Node.TryChance);
    }

    private List<(Node Node, double Weight)> Advance(List<(Node Node, double Weight)> belief, int action)
    {
        OrderedDictionary<Node, double> next = [];
        foreach ((Node node, double weight) in belief)
        {
            foreach ((Node target, double chance) in PassageOf(node, action).Onward)
            {
                next[target] = next.GetValueOrDefault(target) + weight * chance;
            }
        }

        return [.. next.Select(each => (each.Key, each.Value))];
    }

    private Passage PassageOf(Node node, int action)
    {
        if (passages.TryGetValue((node, action), out Passage? known))
        {
            return known;
        }

        (List<Successor> successors, double scatters) = model.Predictor.Predict(node.Situation, action, []);
        Branch[] all = [.. successors.Select(successor => new Branch(graph.At(successor.After), successor.Chance))];
        Branch? hoped = all
            .Where(branch => branch.Target != node && branch.Chance > 1 - Settings.Sure)
            .MaxBy(branch => branch.Chance * branch.Target.Value);
        Branch[] onward = looksAgain && hoped is not null ? [hoped] : all;
        double mended = all.Except(onward).Sum(branch => branch.Chance * (branch.Target.Value - Settings.ActionCost));
        return passages[(node, action)] = new(onward, looksAgain ? mended + scatters * graph.StartingOver : 0);
    }

    /// <summary>What one step of a route does from one node.</summary>
    /// <param name="Onward">The results from which the route goes on.</param>
    /// <param name="Mended">Σ chance × value of the others, which a later look finds.</param>
    private sealed record Passage(Branch[] Onward, double Mended);
}
