using System.Numerics;

namespace Knack.Dashboard;

/// <summary>One behaviour's transitions, between states that stand on a ring (the paper's Fig. 4).</summary>
internal static class StateGraph
{
    /// <summary>Up to so many states, several graphs fit side by side.</summary>
    public const int Few = 6;

    private const double Negligible = 0.15, Clear = 0.4;

    /// <summary>
    /// The transitions worth drawing. A state whose likeliest one is not clear has none, or guesses would drown the facts.
    /// </summary>
    public static IEnumerable<TransitionEdge> Telling(IEnumerable<TransitionEdge> transitions) => transitions
        .GroupBy(edge => edge.From).Where(from => from.Any(edge => edge.Probability >= Clear))
        .SelectMany(from => from).Where(edge => edge.Probability >= Negligible);

    public static Html Draw(string behaviour, IReadOnlyList<string> states, IEnumerable<TransitionEdge> transitions)
    {
        List<TransitionEdge> edges = [.. Telling(transitions).OrderBy(edge => edge.Probability)];
        Vector2 radius = states.Count <= Few
            ? new(128, states.Count == 2 ? 0 : 96)
            : new(Math.Max(230, 24 * states.Count), 15 * states.Count);
        Dictionary<string, Node> nodes = states.Index().ToDictionary(state => state.Item, state =>
        {
            // Two states stand side by side; more begin at the top.
            double angle = (Math.Tau * state.Index / states.Count) - (states.Count == 2 ? Math.PI : Math.PI / 2);
            return new Node(state.Item, edges.Exists(edge => edge.From == state.Item) ? "" : "unclear", 13)
            {
                X = radius.X * Math.Cos(angle),
                Y = radius.Y * Math.Sin(angle),
            };
        });
        string description =
            string.Join("; ", edges.Select(edge => $"{edge.From} to {edge.To} {Words.Percent(edge.Probability)}"));
        Vector2 half = radius + new Vector2(66, 62);
        return $"""
            <svg class="graph" role="img" aria-label="{behaviour}: {description}"
                width="{2 * half.X}" viewBox="{-half.X} {-half.Y} {2 * half.X} {2 * half.Y}">
              {Html.Each(edges, edge => Arrow(nodes[edge.From], nodes[edge.To], edge.Probability))}
              {Html.Each(nodes.Values, node => node.Draw())}
            </svg>
            """;
    }

    private static Html Arrow(Node from, Node to, double probability)
    {
        (Vector2 start, Vector2 first, Vector2 second, Vector2 tip) = from == to ? Loop(from) : Bow(from, to);
        float thickness = 1 + (3 * (float)probability);
        Vector2 along = Vector2.Normalize(tip - second);
        (Vector2 end, Vector2 wing) = (tip - (along * (6 + thickness)), Left(along) * (2.5f + thickness));

        // An arrow's label stands before its middle, where those that cross the ring would meet.
        Vector2 label = from == to
            ? Vector2.Lerp(first, second, 0.5f) + (Vector2.Normalize(first + second - start - tip) * 5)
            : (((8 * start) + (12 * first) + (6 * second) + end) / 27)
                + (Vector2.Normalize(Left(tip - start)) * new Vector2(21, 14));
        return $"""
            <g class="arrow {(from != to && probability >= Clear ? "strong" : "")}">
              <path stroke-width="{thickness}" d="M{At(start)}C{At(first)} {At(second)} {At(end)}"/>
              <polygon points="{At(tip)} {At(end + wing)} {At(end - wing)}"/>
              <text class="share" x="{label.X}" y="{label.Y + 4}">{Words.Percent(probability)}</text>
            </g>
            """;
    }

    /// <summary>It bends to its left, so that the way back does not lie on it.</summary>
    private static (Vector2, Vector2, Vector2, Vector2) Bow(Node from, Node to)
    {
        Vector2 bend = ((Centre(from) + Centre(to)) / 2) + (Vector2.Normalize(Left(Centre(to) - Centre(from))) * 30);
        (Vector2 start, Vector2 tip) = (Rim(from, bend), Rim(to, bend));
        return (start, Vector2.Lerp(start, bend, 0.6f), Vector2.Lerp(tip, bend, 0.6f), tip);
    }

    private static (Vector2, Vector2, Vector2, Vector2) Loop(Node node)
    {
        Vector2 outward = new(0, node.Y > 1 ? 1 : -1);
        (Vector2 rim, Vector2 side) = (Rim(node, Centre(node) + outward), new(10, 0));
        return (rim - side, rim - (2.4f * side) + (30 * outward), rim + (2.4f * side) + (30 * outward), rim + side);
    }

    /// <summary>Where the line from a node's centre to a point leaves its box.</summary>
    private static Vector2 Rim(Node node, Vector2 towards)
    {
        Vector2 direction = towards - Centre(node);
        Vector2 reach = new Vector2(((float)node.Width / 2) + 3, ((float)Node.Height / 2) + 3) / Vector2.Abs(direction);
        return Centre(node) + (direction * Math.Min(reach.X, reach.Y));
    }

    private static Vector2 Centre(Node node) => new((float)node.X, (float)node.Y);

    private static Vector2 Left(Vector2 direction) => new(direction.Y, -direction.X);

    private static Html At(Vector2 point) => $"{point.X},{point.Y}";
}
