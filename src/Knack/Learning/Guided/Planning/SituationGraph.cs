using Knack.Common;
using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Planning;

/// <summary>
/// The situations that the known effects lead to, valued by value iteration. Situations that differ in nothing relevant are one
/// node, and numbers are rounded to a fraction of the window that they must meet.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="looksAgain">Whether a slip or fault is seen and mended, or is lost.</param>
internal sealed class SituationGraph(WorldModel model, bool looksAgain)
{
    private const int MostNamedNodes = 400, MostNumberNodes = 120, MostSteeredNodes = 24, CellsPerHalfWidth = 5;

    /// <summary>A result that is no likelier than this may as well be a fault, and is not planned with.</summary>
    private const double LeastChance = 2 * Settings.FaultRate;

    private readonly Dictionary<long, Node> nodes = [];
    private readonly Queue<Node> open = [];
    private readonly bool steers = model.Relevance.Actions.All(action => model.Words.ParametersOf(action).Count > 0);
    private readonly double[] cells = [.. model.Relevance.Numbers.Select(v => model.Goal.Aims.SelectMany(aim => aim.Literals)
        .OfType<InWindow>().Where(window => window.Dimension == v).Select(window => window.HalfWidth)
        .Append(model.Calibration.Scales[v].Span * Settings.NarrowShare).Min() / CellsPerHalfWidth)];

    /// <summary>The share of a route's chance that outlasts one behaviour.</summary>
    public double Survival { get; } = looksAgain ? 1 : 1 - model.FaultRate;

    /// <summary>The value of a start that a behaviour has left by chance.</summary>
    public double StartingOver { get; } = model.Goal.HasHit ? Settings.Hope * model.Goal.Ceiling : 0;

    /// <summary>No look follows a step that does not show, so its faults are lost even if the policy looks again.</summary>
    public double SurvivalOf(int action) => model.Relevance.IsFelt(action) ? Survival : 1 - model.FaultRate;

    /// <summary>The value lost by a behaviour.</summary>
    public double Cost(int action) => Settings.ActionCost * model.Costs[action];

    /// <summary>Equal for situations with the same future.</summary>
    public long KeyOf(Situation at)
    {
        long key = (at.Holding ? 1 : 0) + (IsOutOfSteps(at) ? 2 : 0);
        foreach (int v in model.Relevance.Named)
        {
            key = SeededRandom.Derive(key, double.IsNaN(at.Values[v]) ? -1 : (long)at.Values[v]);
        }

        for (int i = 0; i < cells.Length; i++)
        {
            int v = model.Relevance.Numbers[i];
            key = SeededRandom.Derive(key, (long)Math.Floor(model.Calibration.Scales[v].Wrap(at.Values[v]) / cells[i]));
        }

        foreach (OnHistory history in model.Relevance.Histories)
        {
            key = SeededRandom.Derive(key, history.Progress(at));
        }

        return key;
    }

    /// <summary>The node of a situation, with all that can be reached from it valued.</summary>
    public Node At(Situation at)
    {
        Node root = Find(at);
        List<Node> added = [];
        while (open.TryDequeue(out Node? node))
        {
            added.Add(node);

            // With numbers there is no end of situations. Few are needed where parameters steer, and none beyond a sure success.
            if (cells.Length == 0 ? added.Count + open.Count < MostNamedNodes
                : added.Count + open.Count < (steers ? MostSteeredNodes : MostNumberNodes)
                    && !(model.Goal.HasHit && node.TryChance > model.Goal.Ceiling - Settings.ActionCost))
            {
                Expand(node);
            }
        }

        added.Reverse();
        for (bool changed = true; changed;)
        {
            changed = false;
            added.ForEach(node => changed |= Improve(node));
        }

        return root;
    }

    /// <summary>
    /// V(s) = max over behaviours of Σ P(s′) V(s′) − cost. After a scatter the policy starts over. Without a further look it can
    /// count on only one of the results.
    /// </summary>
    private double Worth(Edge edge)
    {
        double sum = 0;
        double most = 0;
        foreach ((Node target, double chance) in edge.Branches)
        {
            sum += chance * target.Value;
            most = Math.Max(most, chance * target.Value);
        }

        double onward = looksAgain ? SurvivalOf(edge.Action) * sum + edge.Scatters * StartingOver : Survival * most;
        return onward - Cost(edge.Action);
    }

    private bool IsOutOfSteps(Situation at) =>
        !model.Words.Task.Creativity && at.Actions.Any(action => action < model.Words.Basic);

    private bool Improve(Node node)
    {
        double before = node.Value;
        foreach (Edge edge in node.Edges)
        {
            if (Worth(edge) is var worth && worth > node.Value + 1e-9)
            {
                (node.Value, node.Best) = (worth, edge);
            }
        }

        return node.Value > before + 1e-4;
    }

    private Node Find(Situation at)
    {
        long key = KeyOf(at);
        if (!nodes.TryGetValue(key, out Node? node))
        {
            open.Enqueue(nodes[key] = node = new(at, Steering.Try(model, at).Chance));
        }

        return node;
    }

    private void Expand(Node node)
    {
        Situation at = node.Situation;
        if (IsOutOfSteps(at))
        {
            return;
        }

        foreach (int action in model.Relevance.Actions)
        {
            foreach (Region? aim in model.Words.ParametersOf(action).Count == 0 ? [null]
                : Steering.Aims(model, at).Cast<Region?>())
            {
                double[] parameters = aim is null ? [] : Tuned(at, action, aim);
                (List<Successor> successors, double scatters) = model.Predictor.Predict(at, action, parameters);
                Branch[] branches = [.. successors
                    .Where(successor => successor.Chance > LeastChance)
                    .Select(successor => new Branch(Find(successor.After), successor.Chance))];
                if (scatters > LeastChance || Array.Exists(branches, branch => branch.Target != node))
                {
                    node.Edges.Add(new(action, parameters, branches, scatters));
                }
            }
        }
    }

    /// <summary>Parameters for the aim, or else for where the behaviour takes hold, if that depends on them.</summary>
    private double[] Tuned(Situation at, int action, Region aim)
    {
        double[] parameters = Steering.Toward(model, at, action, aim);
        foreach (InWindow window in new[] { model[action].TakesHold, model[action].Completes }
            .SelectMany(domain => domain?.Consensus.Take(1) ?? []).SelectMany(region => region.Literals).OfType<InWindow>()
            .Where(window => window.Dimension >= at.Values.Length))
        {
            double offset = window.Offset(at.Values, parameters), inner = window.HalfWidth * (1 - Settings.ModestShare);
            parameters[window.Dimension - at.Values.Length] -= double.IsNaN(offset) ? 0
                : offset - Math.Clamp(offset, -inner, inner);
        }

        return Steering.Clamp(model, action, parameters);
    }
}
