using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Planning;

/// <summary>A situation with its worth: the best chance of success from there, less the cost of the steps.</summary>
/// <param name="situation">The situation.</param>
/// <param name="tryChance">The basic behaviour's chance there, with its best parameters.</param>
internal sealed class Node(Situation situation, double tryChance)
{
    public Situation Situation => situation;

    public double TryChance { get; } = tryChance;

    public List<Edge> Edges { get; } = [];

    public double Value { get; set; } = tryChance;

    /// <summary>The best step, or null if that is the basic behaviour.</summary>
    public Edge? Best { get; set; }

    /// <summary>The best steps from here if each goes as hoped, up to the basic behaviour or to one that scatters.</summary>
    public IEnumerable<Edge> Route()
    {
        HashSet<Node> visited = [];
        Node? node = this;
        while (node?.Best is { } edge && visited.Add(node) && visited.Count < Skill.MaxBehaviours)
        {
            yield return edge;
            node = edge.Branches
                .Where(branch => !visited.Contains(branch.Target) && branch.Chance > edge.Scatters)
                .MaxBy(branch => branch.Chance * branch.Target.Value)?.Target;
        }
    }
}

/// <summary>A node that a behaviour may lead to, and the chance that it does.</summary>
internal sealed record Branch(Node Target, double Chance);

/// <summary>A behaviour from one node, with where it may lead, and the chance that it leaves some start state.</summary>
internal sealed record Edge(int Action, double[] Parameters, Branch[] Branches, double Scatters);
