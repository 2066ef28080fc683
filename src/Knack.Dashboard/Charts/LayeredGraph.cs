namespace Knack.Dashboard;

/// <summary>
/// Columns of nodes, with edges from left to right. An edge that skips a column gets a lane of its own through it.
/// </summary>
internal sealed class LayeredGraph(IReadOnlyList<string> titles)
{
    private const double FullWidth = 900, SmallestGap = 44, LargestGap = 160, Row = 38, Lane = 12, Top = 30, Margin = 4;

    /// <summary>Beside a column with labels, all edges run level for this far, so that none crosses a label.</summary>
    private const double LabelRoom = 42;

    private readonly List<Node>[] columns = [.. titles.Select(_ => new List<Node>())];
    private readonly HashSet<Node> lanes = [];
    private readonly List<Edge> edges = [];

    public Node Add(int column, Node node)
    {
        columns[column].Add(node);
        return node;
    }

    /// <summary>Later edges are drawn over earlier ones.</summary>
    public void Connect(Node from, Node to, string style, double thickness, string title, string label = "")
    {
        List<Node> way = [from];
        for (int column = ColumnOf(from) + 1; column < ColumnOf(to); column++)
        {
            way.Add(Add(column, new("", "", 0)));
            lanes.Add(way[^1]);
        }

        edges.Add(new([.. way, to], style, thickness, title, label));
    }

    /// <param name="description">For those who cannot see it.</param>
    /// <param name="fixedColumns">So many columns keep their order. The others are sorted to avoid crossings.</param>
    public Html Draw(string description, int fixedColumns)
    {
        double[] widths =
            [.. columns.Select((nodes, i) => nodes.Select(node => node.Width).Append(8.2 * titles[i].Length).Max())];
        double[] gaps = [.. columns[1..].Select(GapBefore)];
        double spare = Math.Clamp((FullWidth - widths.Sum() - gaps.Sum()) / Math.Max(1, gaps.Length), 0, LargestGap);
        double[] centres =
            [.. widths.Select((width, i) => Margin + widths[..i].Sum() + gaps[..i].Sum() + (i * spare) + (width / 2))];
        double height = columns.Max(nodes => nodes.Sum(Room));
        foreach ((int index, List<Node> nodes) in columns.Index())
        {
            Place(index < fixedColumns ? nodes : [.. nodes.OrderBy(Pull)], height);
            nodes.ForEach(node => (node.X, node.Width) = (centres[index], widths[index]));
        }

        double right = centres[^1] + (widths[^1] / 2) + Margin;
        string size = right switch { > 1000 => "wider", > 700 => "wide", _ => "" };
        return Parts.Scroller(description, $"""
            <svg class="graph {size}" width="{1.1 * right}" viewBox="0 0 {right} {Top + height}">
              {Html.Each(titles.Index(), title => $"<text class='layer' x='{centres[title.Index]}' y='13'>{title.Item}</text>")}
              <g>{Html.Each(edges, Draw)}</g>
              <g>{Html.Each(edges.Where(edge => edge.Label != ""), Label)}</g>
              <g>{Html.Each(columns.SelectMany(nodes => nodes).Except(lanes), node => node.Draw())}</g>
            </svg>
            """);
    }

    private Html Draw(Edge edge)
    {
        Html path = Html.Each(edge.Way.Zip(edge.Way.Skip(1)), leg =>
        {
            (double start, double end) = (leg.First.X + (leg.First.Width / 2), leg.Second.X - (leg.Second.Width / 2));
            (double lead, double tail) = LevelRuns(columns[ColumnOf(leg.Second)]);
            (double middle, double from, double to) = ((start + lead + end - tail) / 2, leg.First.Y, leg.Second.Y);
            string move = leg.First == edge.Way[0] ? "M" : "L";
            return $"{move}{start} {from}h{lead}C{middle} {from} {middle} {to} {end - tail} {to}h{tail}";
        });
        return $"<path class='edge {edge.Style}' stroke-width='{edge.Thickness}' d='{path}'><title>{edge.Title}</title></path>";
    }

    /// <summary>It stands at the end that the edge has to itself: the target's in a tree, and otherwise the source's.</summary>
    private Html Label(Edge edge)
    {
        (Node from, Node to) = (edge.Way[0], edge.Way[^1]);
        (double x, double y) = columns[^1].Contains(to)
            ? (from.X + (from.Width / 2) + (LabelRoom / 2), from.Y)
            : (to.X - (to.Width / 2) - (LabelRoom / 2), to.Y);
        return $"<text class='share' x='{x}' y='{y - 8}'>{edge.Label}</text>";
    }

    /// <summary>The room for labels at the start and the end of the edges that lead to a column.</summary>
    private (double Lead, double Tail) LevelRuns(List<Node> column) =>
        !edges.Exists(edge => edge.Label != "" && column.Contains(edge.Way[^1])) ? (0, 0)
        : column == columns[^1] ? (LabelRoom, 0)
        : (0, LabelRoom);

    private int ColumnOf(Node node) => Array.FindIndex(columns, nodes => nodes.Contains(node));

    /// <summary>The more edges arrive at a column, the more room they get to cross in.</summary>
    private double GapBefore(List<Node> column)
    {
        (double lead, double tail) = LevelRuns(column);
        int arriving = edges.Count(edge => edge.Way.Skip(1).Any(column.Contains));
        return lead + Math.Clamp(6 * arriving, SmallestGap, LargestGap) + tail;
    }

    private double Room(Node node) => lanes.Contains(node) ? Lane : Row;

    /// <summary>The mean height of what leads to a node, weighted so that thick edges run straightest.</summary>
    private double Pull(Node node)
    {
        List<(double Y, double Weight)> sources = [.. edges.Where(edge => edge.Way.IndexOf(node) > 0)
            .Select(edge => (edge.Way[edge.Way.IndexOf(node) - 1].Y, Math.Pow(edge.Thickness, 3)))];
        return sources.Count == 0 || node.IsRest
            ? double.MaxValue
            : sources.Sum(each => each.Y * each.Weight) / sources.Sum(each => each.Weight);
    }

    private void Place(List<Node> nodes, double height)
    {
        (double stretch, double y) = (height / nodes.Sum(Room), Top);
        foreach (Node node in nodes)
        {
            node.Y = y + (stretch * Room(node) / 2);
            y += stretch * Room(node);
        }
    }

    private sealed record Edge(List<Node> Way, string Style, double Thickness, string Title, string Label);
}
