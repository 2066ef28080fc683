using Knack.Common;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// Takes out of the misses' scores what the start alone accounts for. A try that never moves the part scores by where the part
/// happened to lie, and a good score of that kind says nothing for the try.
/// </summary>
internal static class ScoreTrend
{
    /// <summary>Each measure needs so many misses, or the trend would fit their luck.</summary>
    private const int MissesPerMeasure = 2;

    private const int Rounds = 5;

    /// <summary>For each trial, its score less the trend; or null if it is a success or has no score.</summary>
    /// <param name="trials">The trials.</param>
    /// <param name="prior">Tells which measures the robot cannot steer.</param>
    public static double?[] Remove(IReadOnlyList<Trial> trials, WindowPrior prior)
    {
        Trial[] misses = [.. trials.Where(IsScoredMiss)];
        int[] given = [.. prior.Dimensions.Where(d => !prior.IsSettable(d) && misses.All(miss => double.IsFinite(miss[d])))];
        if (given.Length == 0 || misses.Length < MissesPerMeasure * (1 + given.Length))
        {
            return [.. trials.Select(trial => trial.Hit ? null : trial.Score)];
        }

        double[] RowOf(Trial miss) => [1, .. given.Select(d => (miss[d] - prior.ScaleOf(d).Middle) / prior.ScaleOf(d).Span)];
        double[] trend = Fit([.. misses.Select(RowOf)], [.. misses.Select(miss => miss.Score!.Value)]);
        double? BeyondTrend(Trial miss) => miss.Score - Sums.OfProducts(RowOf(miss), trend);
        return [.. trials.Select(trial => IsScoredMiss(trial) ? BeyondTrend(trial) : null)];
    }

    private static bool IsScoredMiss(Trial trial) => trial is { Hit: false, Score: not null };

    /// <summary>Reweighted least squares with Cauchy's weights, so that the few near misses do not bend the trend.</summary>
    private static double[] Fit(double[][] rows, double[] scores)
    {
        double[] trend = new double[rows[0].Length];
        trend[0] = scores.Median();
        for (int round = 0; round < Rounds; round++)
        {
            double[] errors = [.. rows.Zip(scores, (row, score) => Math.Abs(score - Sums.OfProducts(row, trend)))];
            double typical = errors.Median();
            if (typical == 0)
            {
                break;
            }

            LeastSquares fit = new(trend.Length);
            for (int i = 0; i < rows.Length; i++)
            {
                fit.Add(rows[i], scores[i], 1 / (1 + Math.Pow(errors[i] / typical, 2)));
            }

            trend = fit.Solve().Solution;
        }

        return trend;
    }
}
