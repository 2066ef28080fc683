namespace Knack.Learning.Guided.Model;

/// <summary>
/// Weighted least squares by the normal equations. Systems here have a handful of unknowns and come by the thousand, which a
/// general matrix library is too slow to set up. A slight ridge gives zero to what the rows leave open.
/// </summary>
internal sealed class LeastSquares(int unknowns)
{
    private const double Ridge = 1e-7;

    /// <summary>The lower triangle of [A b]ᵀ W [A b].</summary>
    private readonly double[,] sums = new double[unknowns + 1, unknowns + 1];

    public void Add(ReadOnlySpan<double> row, double target, double weight)
    {
        for (int i = 0; i <= unknowns; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                sums[i, j] += weight * (i < unknowns ? row[i] : target) * (j < unknowns ? row[j] : target);
            }
        }
    }

    /// <summary>The solution, and the weighted sum of squares that it leaves. It can be called once.</summary>
    public (double[] Solution, double Error) Solve()
    {
        double ridge = Ridge * Enumerable.Range(0, unknowns).Sum(i => sums[i, i]) + 1e-300;
        for (int k = 0; k < unknowns; k++)
        {
            sums[k, k] = Math.Max(0, sums[k, k]) + ridge;
            for (int i = k + 1; i <= unknowns; i++)
            {
                for (int j = k + 1; j <= i; j++)
                {
                    sums[i, j] -= sums[i, k] * sums[j, k] / sums[k, k];
                }
            }
        }

        double[] solution = new double[unknowns];
        for (int k = unknowns - 1; k >= 0; k--)
        {
            double rest = sums[unknowns, k];
            for (int j = k + 1; j < unknowns; j++)
            {
                rest -= sums[j, k] * solution[j];
            }

            solution[k] = rest / sums[k, k];
        }

        return (solution, sums[unknowns, unknowns]);
    }
}
