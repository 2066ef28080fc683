namespace Knack.Dashboard;

/// <summary>A frame with two axes. Its lines stretch with the page, and its text keeps its size.</summary>
internal sealed record Plot(Axis X, Axis Y)
{
    public Func<double, string> XLabel { get; init; } = X.Label;

    public Func<double, string> YLabel { get; init; } = Y.Label;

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
          {Html.Each(Y.Ticks(4), Level)}
          {Html.Each(X.Ticks(5), tick => $"<text x='{X[tick]}%' y='100%' dy='17' text-anchor='middle'>{XLabel(tick)}</text>")}
          <svg viewBox="0 0 100 100" preserveAspectRatio="none">{paths}</svg>{marks}
        </svg></div>
        """;

    private Html Level(double tick) => $"""
        <line class="grid" x2="100%" y1="{100 - Y[tick]}%" y2="{100 - Y[tick]}%"/>
        <text x="-7" y="{100 - Y[tick]}%" dy="4" text-anchor="end">{YLabel(tick)}</text>
        """;
}
