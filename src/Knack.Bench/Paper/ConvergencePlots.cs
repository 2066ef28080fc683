using MathNet.Numerics;

namespace Knack.Bench.Paper;

/// <summary>The four plots of the paper's Fig. 7.</summary>
internal static class ConvergencePlots
{
    private const int Black = 6;

    public static void Save(IReadOnlyList<Convergence> table, string folder)
    {
        Plot summary = new("Rollouts until 90% choose right (squares: published)", "preparatory behaviours J", "rollouts");
        foreach ((int colour, IGrouping<Variant, Convergence> column) in table.GroupBy(cell => cell.Variant).Index())
        {
            Curves(column).Save(Path.Combine(folder, $"{column.Key.Name}.svg"));
            (double X, double Y)[] measured = Points(column, cell => cell.Rollouts);
            summary.Points(column.Key.Name, colour, measured)
                .Points(null, colour, Points(column, cell => cell.Published), hollow: true)
                .Line(null, colour, LinearFit(measured));
        }

        (double, double)[] baseline = Points(table.DistinctBy(cell => cell.Behaviours), cell => cell.Baseline);
        summary.Line("baseline, 13 J", Black, baseline, dashed: true).Save(Path.Combine(folder, "convergence.svg"));
    }

    private static Plot Curves(IGrouping<Variant, Convergence> column)
    {
        Plot plot = new Plot(column.Key.Title, "rollouts", "robots that choose right (%)", yMaximum: 100);
        foreach ((int colour, Convergence cell) in column.Index())
        {
            plot.Line($"J = {cell.Behaviours}", colour, cell.Right.Select((share, rollout) => (rollout + 1.0, 100 * share)));
        }

        return plot.Level(100 * Convergence.Target);
    }

    private static (double X, double Y)[] Points(IEnumerable<Convergence> cells, Func<Convergence, int?> figure) =>
        [.. cells.Where(cell => figure(cell) is not null).Select(cell => (cell.Behaviours, figure(cell)!.Value))];

    private static IEnumerable<(double, double)> LinearFit((double X, double Y)[] points)
    {
        if (points.Length < 2)
        {
            return [];
        }

        Func<double, double> line = Fit.LineFunc([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]);
        return points.Select(point => (point.X, line(point.X)));
    }
}
