namespace Knack.Dashboard;

/// <summary>A frame with two axes. Its lines stretch with the page, and its text keeps its size.</summary>
internal sealed record Plot(Axis X, Axis Y)
{
    public Func<double, string> XLabel { get; init; } = X.Label;

    public Func<double, string> YLabel { get; init; } = Y.Label;

    /// <summary>Where to put labels, or null for round numbers.</summary>
    public IReadOnlyList<double>? XTicks { get; init; }

    /// <inheritdoc cref="XTicks"/>
    public IReadOnlyList<double>? YTicks { get; init; }

    private int MostLevels { get; init; } = 4;

    /// <summary>Path data. A value that is not finite leaves a gap.</summary>
    public Html Path(IEnumerable<(double X, double Y)> points)
    {
        Html path = Html.Empty;
        bool drawing = false;
        foreach ((double x, double y) in points)
        {
            bool finite = double.IsFinite(x) && double.IsFinite(y);
            if (finite)
            {
                // The stroke of no length makes a lone point show.
                path.AppendFormatted((Html)$"{(drawing ? "L" : "M")}{X[x]} {100 - Y[y]}{(drawing ? "" : "h0")}");
            }

            drawing = finite;
        }

        return path;
    }

    /// <param name="description">For those who cannot see it.</param>
    /// <param name="paths">Drawn in the units of <see cref="Path"/>.</param>
    /// <param name="marks">Drawn on top and unstretched, placed by percentages.</param>
    public Html Draw(string description, Html paths, Html? marks = null) => $"""
        <div class="plot"><svg role="img" aria-label="{description}">
          {Html.Each(YTicks ?? Y.Ticks(MostLevels), Level)}
          {Html.Each(XTicks?.Where(tick => tick >= X.Low && tick <= X.High) ?? X.Ticks(5), Foot)}
          <svg viewBox="0 0 100 100" preserveAspectRatio="none">{paths}</svg>{marks}
        </svg></div>
        """;

    /// <summary>The same as <see cref="Draw"/>, with a title on each axis and a finer grid.</summary>
    public Html Titled(string description, string across, string up, Html paths, Html marks) => $"""
        <bdi class="axis">↑ {up}</bdi>{(this with { MostLevels = 7 }).Draw(description, paths, marks)}
        <bdi class="axis across">{across} →</bdi>
        """;

    /// <summary>A dot, or else the symbol, at each point that is finite.</summary>
    public Html Marks(string style, IEnumerable<(double X, double Y)> points, string? symbol = null)
    {
        IEnumerable<(double X, double Y)> finite = points.Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y));
        Html marks = Html.Each(finite, point => symbol is null
            ? (Html)$"<circle cx='{X[point.X]}%' cy='{100 - Y[point.Y]}%' r='3'/>"
            : $"<text x='{X[point.X]}%' y='{100 - Y[point.Y]}%'>{symbol}</text>");
        return $"<g class='marks {style}'>{marks}</g>";
    }

    private Html Foot(double tick) => $"<text x='{X[tick]}%' y='100%' dy='17' text-anchor='middle'>{XLabel(tick)}</text>";

    private Html Level(double tick) => $"""
        <line class="grid" x2="100%" y1="{100 - Y[tick]}%" y2="{100 - Y[tick]}%"/>
        <text x="-7" y="{100 - Y[tick]}%" dy="4" text-anchor="end">{YLabel(tick)}</text>
        """;
}
