namespace Knack.Learning.Guided.Judging;

/// <summary>
/// A success rate that is the weighted mean of several starts' rates, which may have had very unequal numbers of trials.
/// </summary>
internal static class StratifiedRate
{
    private const int Halvings = 24;

    /// <summary>
    /// The number of plain trials that would be as exact, if the true rate were <paramref name="tested"/>, which is below the
    /// observed one. As in a score test, the variance is taken at the likeliest rates that have this mean. Those put most of the
    /// shortfall on the starts with few trials, so that a lucky run there proves little. The shares are only estimates too.
    /// </summary>
    public static double TrialsAgainst(double tested, IReadOnlyList<Stratum> starts, int resets)
    {
        (double low, double high) = (-10, 20);
        for (int i = 0; i < Halvings; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = starts.Sum(start => start.Share * Likeliest(start, middle)) > tested ? (middle, high) : (low, middle);
        }

        return tested * (1 - tested) / starts.Sum(start =>
        {
            double rate = Likeliest(start, high);
            return start.Share * (start.Share * rate * (1 - rate) / start.Trials + (rate - tested) * (rate - tested) / resets);
        });
    }

    /// <summary>
    /// Solves trials × (observed − p) = λ × share × p × (1 − p), for the logarithm of the Lagrange multiplier λ.
    /// </summary>
    private static double Likeliest(Stratum start, double logMultiplier)
    {
        (double a, double observed) =
            (Math.Exp(logMultiplier) * start.Share / start.Trials, start.Successes / start.Trials);
        return 2 * observed / (a + 1 + Math.Sqrt(Math.Max(0, (a + 1) * (a + 1) - 4 * a * observed)));
    }
}
