using MathNet.Numerics.Distributions;

namespace Knack;

/// <summary>A rate from 0 to 1, with its 90% interval.</summary>
/// <param name="Mean">The best guess.</param>
/// <param name="Low">The 5% quantile.</param>
/// <param name="High">The 95% quantile.</param>
public readonly record struct Estimate(double Mean, double Low, double High)
{
    /// <summary>The posterior from counts under Jeffreys' prior.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The successes are not from 0 to the number of trials.</exception>
    public static Estimate FromCounts(double successes, double trials) => successes >= 0 && successes <= trials
        ? FromBeta(successes + 0.5, trials - successes + 0.5)
        : throw new ArgumentOutOfRangeException(nameof(successes), $"{successes} successes cannot come from {trials} trials.");

    internal static Estimate FromBeta(double alpha, double beta) =>
        new(alpha / (alpha + beta), Beta.InvCDF(alpha, beta, 0.05), Beta.InvCDF(alpha, beta, 0.95));
}
