namespace Knack.Learning.Guided.Judging;

/// <summary>
/// Tests of a success rate that may be looked at after every trial. Each is a likelihood ratio of some rates against the rate in
/// question. While that rate holds, the ratio is a martingale, so it ever reaches 20 with a chance of at most 1 in 20.
/// </summary>
internal static class SequentialTest
{
    /// <summary>The highest rate that must seldom pass for the target.</summary>
    public static double Short(double target) => Math.Max(target / 2, target - Settings.Tolerance);

    /// <summary>The odds against a rate of the target less the tolerance, or lower.</summary>
    public static double OddsAbove(double rate, double trials, double target) =>
        Odds(rate, trials, Short(target), [0.2, 0.5, 0.5, 0.6, 0.85], share => double.Lerp(target, 1, share));

    /// <summary>The odds against a rate of the target plus the tolerance, or higher.</summary>
    public static double OddsBelow(double rate, double trials, double target) =>
        Odds(rate, trials, Math.Min((1 + target) / 2, target + Settings.Tolerance), [1, 0.85, 0.5], share => share * target);

    /// <summary>
    /// The odds against the same rate from independent shares of success, each from 0 to 1. They are the wealth of a gambler who
    /// stakes a fixed part of it on each share's exceeding that rate, which is a martingale whatever the shares' distribution.
    /// </summary>
    public static double OddsOfShares(IEnumerable<double> shares, double target)
    {
        double[] all = [.. shares];
        double Wealth(double stake) => all.Aggregate(1.0, (wealth, share) => wealth * (1 - stake + stake * share / Short(target)));

        // Mostly a bold one, for a rate near 1. The timid one wins in the end at any rate above the target.
        return 0.8 * Wealth(0.9) + 0.2 * Wealth(0.3);
    }

    /// <summary>About how many trials prove this rate: ln(odds) / KL(rate ‖ short). None do below the target.</summary>
    public static double TrialsToProve(double rate, double target) => rate < target
        ? double.PositiveInfinity
        : Math.Log(Settings.VerdictOdds) / LogRatio(rate, Math.Min(rate, 1 - Settings.ActionCost), Short(target));

    private static double LogRatio(double rate, double rival, double tested) =>
        rate * Math.Log(rival / tested) + (1 - rate) * Math.Log((1 - rival) / (1 - tested));

    private static double Odds(double rate, double trials, double tested, double[] shares, Func<double, double> rival) =>
        shares.Average(share => Math.Exp(trials * LogRatio(rate, rival(share), tested)));
}
