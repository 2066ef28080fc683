using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;

namespace Knack.Learning.Guided.Exploring;

/// <summary>A situation within reach.</summary>
/// <param name="Node">Its node, with the value of the best known route from there.</param>
/// <param name="At">The situation.</param>
/// <param name="Way">The steps that lead there.</param>
/// <param name="Cost">Their robot actions.</param>
/// <param name="Kept">The share of a route's chance that they leave.</param>
internal sealed record Place(Node Node, Situation At, Edge[] Way, double Cost, double Kept)
{
    /// <summary>The share of other rollouts that begin there.</summary>
    public double StartShare { get; init; }

    /// <summary>Its value to those.</summary>
    public double StartValue { get; init; }
}

/// <summary>Finds the nearest situations by known effects, with Dijkstra's search.</summary>
internal static class Places
{
    private const int MostPlaces = 64, MostWithNumbers = 16, LatestStarts = 200, Guesses = 8, StepsToGuess = 3;

    /// <summary>The places within so many steps, cheapest first, so that the first is where the robot stands.</summary>
    public static Dictionary<Node, Place> Within(int steps, WorldModel model, SituationGraph graph, Situation here, double kept)
    {
        Dictionary<long, double> startShares = StartShares(model);
        Dictionary<Node, Place> places = [];
        PriorityQueue<Place, double> queue = new([(new(graph.At(here), here, [], 0, kept), 0)]);
        bool hasMoved = here.Actions.Any(action => action < model.Words.Basic);
        int most = model.Relevance.Numbers.Length > 0 ? MostWithNumbers : MostPlaces;
        while (places.Count < most && queue.TryDequeue(out Place? place, out _))
        {
            if (places.ContainsKey(place.Node))
            {
                continue;
            }

            double share = hasMoved || place.Way.Length > 0 ? startShares.GetValueOrDefault(KeyOf(model, place.At)) : 0;
            double startValue = share == 0 ? 0 : Math.Max(place.Node.Value, graph.At(new(place.At.Values)).Value);
            places[place.Node] = place with { StartShare = share, StartValue = startValue };
            foreach (Edge edge in place.Way.Length < steps ? place.Node.Edges : [])
            {
                foreach ((Node target, double chance) in edge.Branches.Where(branch => !places.ContainsKey(branch.Target)))
                {
                    // A step that goes otherwise is repeated, unless the policy cannot look again.
                    double cost = place.Cost + model.Costs[edge.Action] / chance;
                    double survives = graph.Survival < 1 ? graph.Survival * chance : edge.Branches.Sum(branch => branch.Chance);
                    double left = place.Kept * survives - graph.Cost(edge.Action);
                    queue.Enqueue(new(target, target.Situation, [.. place.Way, edge], cost, left), cost);
                }
            }
        }

        return places;
    }

    /// <summary>
    /// The middles of some regions that are drawn from the hypotheses, as far as a few steps lead towards them. The known routes
    /// lead only to where most hypotheses agree, which would never put the others to the test.
    /// </summary>
    public static IEnumerable<Place> Guessed(int steps, WorldModel model, Place here, Random random) =>
        from guess in Enumerable.Range(0, model.Relevance.Numbers.Length > 0 ? Guesses : 0)
        let region = model.Sorts.Unseen(here.At)?.Draw(random) ?? model.Goal.Draw(random)
        where region is not null
        let place = Toward(region, Math.Min(steps, StepsToGuess), model, here)
        where place.Way.Length > 0
        select place;

    private static Place Toward(Region region, int steps, WorldModel model, Place from)
    {
        if (steps == 0)
        {
            return from;
        }

        Edge StepBy(int action)
        {
            bool hasParameters = model.Words.ParametersOf(action).Count > 0;
            double[] parameters = hasParameters ? Steering.Toward(model, from.At, action, region) : [];
            (Situation after, double chance) = model.Predictor.Predict(from.At, action, parameters).Intended;
            return new(action, parameters, [new(new(after, 0), chance)], 0);
        }

        Edge? best = model.Relevance.Actions
            .Select(StepBy)
            .Where(edge => edge.Branches[0].Chance > Settings.WorthTrying)
            .MinBy(edge => region.SquaredDistance(edge.Branches[0].Target.Situation));
        double nearEnough = region.SquaredDistance(from.At) - Settings.WorthTrying;
        if (best?.Branches[0].Target.Situation is not { } at || region.SquaredDistance(at) > nearEnough)
        {
            return from;
        }

        Node node = new(at, Steering.Try(model, at).Chance);
        node.Value = Math.Max(node.Value, from.Node.Value);
        Place next = new(node, at, [.. from.Way, best], from.Cost + model.Costs[best.Action], from.Kept);
        return Toward(region, steps - 1, model, next);
    }

    /// <summary>Detours for the sake of other starts are the paper's boredom. They need named states.</summary>
    private static Dictionary<long, double> StartShares(WorldModel model) =>
        model.Words.Task.Boredom && model.Relevance.Numbers.Length == 0
            ? model.Starts.TakeLast(LatestStarts).CountBy(start => KeyOf(model, start))
                .ToDictionary(each => each.Key, each => (double)each.Value / Math.Min(LatestStarts, model.Starts.Count))
            : [];

    private static long KeyOf(WorldModel model, Situation at) => StartModel.KeyOf(at, model.Relevance.Named);
}
