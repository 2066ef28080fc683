using Knack.Common;
using Knack.Learning;

namespace Knack.Dashboard;

/// <summary>The tries of the basic behaviour over pairs of the numbers that matter, and the regions where it works.</summary>
internal static class RegionPlot
{
    private const int MostPlots = 6, MostTriesOfAnOutcome = 200;

    /// <summary>A region is shaded in so many upright strips, which follows slopes and wraps of any kind.</summary>
    private const int Strips = 200;
    private const double StripWidth = 100.0 / Strips;

    /// <param name="numbers">What to draw.</param>
    /// <param name="parameters">The basic behaviour's.</param>
    public static Html Draw(NumberView numbers, params IReadOnlyList<Parameter> parameters) =>
        Html.Each(Pairs(numbers).Take(MostPlots), pair => Draw(numbers, parameters, pair.X, pair.Y));

    /// <summary>The stretches of y in which a region holds at a value of x. Windows on other dimensions are left aside.</summary>
    public static List<(double Low, double High)> Slice(
        NumberView numbers, IReadOnlyList<WindowView> region, (int Dimension, double Value) x, (int Dimension, Axis Axis) y)
    {
        List<(double Low, double High)> stretches = [(y.Axis.Low, y.Axis.High)];
        foreach (WindowView window in region.Where(window => window.Partner < 0 || window.Partner == x.Dimension))
        {
            double? partnerPeriod = window.Partner < 0 ? null : numbers.Dimensions[window.Partner].Period;
            double centre = window.Centre + (window.Slope * Period.Wrap(x.Value - window.Origin, partnerPeriod));
            double? period = window.Dimension < 0 ? null : numbers.Dimensions[window.Dimension].Period
                ?? (window.Slope == 0 ? null : Math.Abs(window.Slope) * partnerPeriod);
            if (window.Dimension == x.Dimension && Math.Abs(Period.Wrap(x.Value - centre, period)) > window.HalfWidth)
            {
                return [];
            }

            if (window.Dimension == y.Dimension && y.Dimension >= 0)
            {
                double middle = (y.Axis.Low + y.Axis.High) / 2, nearest = middle + Period.Wrap(centre - middle, period);
                double[] centres = period is { } turn ? [nearest - turn, nearest, nearest + turn] : [centre];
                stretches = [.. stretches
                    .SelectMany(_ => centres, (each, at) => (
                        Low: Math.Max(each.Low, at - window.HalfWidth), High: Math.Min(each.High, at + window.HalfWidth)))
                    .Where(each => each.Low < each.High)];
            }
        }

        return stretches;
    }

    /// <summary>A number that follows another is drawn against it, and the rest in twos. For a lone one, y is −1.</summary>
    private static IEnumerable<(int X, int Y)> Pairs(NumberView numbers)
    {
        List<(int X, int Y)> coupled = [.. numbers.Regions.SelectMany(region => region)
            .Where(window => window is { Partner: >= 0, Dimension: >= 0 }).Select(window => (window.Partner, window.Dimension))];
        IEnumerable<int> others = Enumerable.Range(0, numbers.Dimensions.Count)
            .Where(d => (d == 0 || numbers.Dimensions[d].Matters) && !coupled.Exists(pair => pair.X == d || pair.Y == d));
        return coupled.Distinct().Concat(others.Chunk(2).Select(two => (two[0], two.Length > 1 ? two[1] : -1)));
    }

    private static Html Draw(NumberView numbers, IReadOnlyList<Parameter> parameters, int x, int y)
    {
        ParameterAxis foot = ParameterAxis.Of(numbers.Dimensions[x].Name, AxisOf(x), parameters);
        ParameterAxis side = y >= 0
            ? ParameterAxis.Of(numbers.Dimensions[y].Name, AxisOf(y), parameters)
            : new("worked", Ticks: null, tick => tick switch { 0 => "no", 1 => "yes", _ => "" });
        Plot plot = new(AxisOf(x), y >= 0 ? AxisOf(y) : new(-0.4, 1.4))
        {
            XTicks = foot.Ticks,
            XLabel = foot.Label,
            YTicks = side.Ticks,
            YLabel = side.Label,
        };
        Html strips = Html.Each(numbers.Regions, region => Html.Each(Enumerable.Range(0, Strips), strip =>
        {
            double at = plot.X.Low + ((plot.X.High - plot.X.Low) * (strip + 0.5) / Strips);
            return Html.Each(Slice(numbers, region, (x, at), (y, plot.Y)), each => Strip(strip, each.Low, each.High));
        }));
        (string across, string up) = (foot.Title, side.Title);
        Html marks = $"{plot.Marks("failure", Tries(false), "×")}{plot.Marks("success", Tries(true))}";
        Html drawing = plot.Titled($"The tries by {across} and {up}", across, up, $"<path class='region' d='{strips}'/>", marks);
        return $"<figure>{drawing}</figure>";

        Html Strip(int index, double low, double high) =>
            $"M{index * StripWidth} {100 - plot.Y[low]}V{100 - plot.Y[high]}h{StripWidth}V{100 - plot.Y[low]}Z";

        // The whole range of a number shows how small a part of it the region is.
        Axis AxisOf(int d) => numbers.Dimensions[d].Period is { } period
            ? new(-period / 2, period / 2)
            : Axis.Over([numbers.Dimensions[d].Min, numbers.Dimensions[d].Max, .. numbers.Tries.Select(each => each.Values[d])])
                .Padded;

        IEnumerable<(double, double)> Tries(bool success) => numbers.Tries.Where(each => each.Success == success)
            .TakeLast(MostTriesOfAnOutcome).Select(each => (each.Values[x], y >= 0 ? each.Values[y] : success ? 1 : 0));
    }
}
