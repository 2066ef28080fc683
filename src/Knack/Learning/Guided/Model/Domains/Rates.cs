using MathNet.Numerics;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// The prior on a rate of success: mostly a Beta distribution near 1 inside a region and near 0 outside, and otherwise uniform.
/// </summary>
internal sealed class Rates(double alpha, double beta)
{
    /// <summary>Counts up to this are tabulated, since the sampler asks for little else.</summary>
    private const int Tabulated = 256;

    private readonly double[] table = new double[Tabulated * Tabulated];

    public static Rates Inside { get; } = new(12, 0.8);

    public static Rates Rim { get; } = new(3, 1.5);

    /// <summary>Where a region lacks only its steps, because what those see to is right by chance in some starts.</summary>
    public static Rates Unprepared { get; } = new(2, 2);

    public static Rates Outside { get; } = new(0.2, 12);

    /// <summary>ln P(the outcomes), with the rate integrated out.</summary>
    public double LogEvidence(int hits, int misses) => hits >= Tabulated || misses >= Tabulated ? Compute(hits, misses).Log
        : table[hits * Tabulated + misses] is not 0 and double known ? known
        : table[hits * Tabulated + misses] = Compute(hits, misses).Log;

    public double Mean(int hits, int misses) => Compute(hits, misses).Usual is var usual
        ? usual * (alpha + hits) / (alpha + beta + hits + misses) + (1 - usual) * (1.0 + hits) / (2 + hits + misses)
        : 0;

    private (double Log, double Usual) Compute(int hits, int misses)
    {
        double usual = Math.Log(1 - Settings.MissChance) + SpecialFunctions.BetaLn(alpha + hits, beta + misses)
            - SpecialFunctions.BetaLn(alpha, beta);
        double other = Math.Log(Settings.MissChance) + SpecialFunctions.BetaLn(1 + hits, 1 + misses);
        double share = 1 / (1 + Math.Exp(other - usual));
        return (Math.Max(usual, other) - Math.Log(Math.Max(share, 1 - share)), share);
    }
}
