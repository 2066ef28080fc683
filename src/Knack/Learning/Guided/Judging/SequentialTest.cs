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

    /// <summary>Whether those odds are enough for a verdict.</summary>
    public static bool IsBelow(double successes, double trials, double target) =>
        successes < target * trials && OddsBelow(successes / trials, trials, target) >= Settings.VerdictOdds;

    /// <summary>
    /// Wald's test of a good rate against a bad one: how many more successes would complete the odds. Once it is passed, it stays
    /// so.
    /// </summary>
    /// <param name="outcomes">The outcomes so far, in order.</param>
    /// <param name="good">The rate that is to pass quickly.</param>
    /// <param name="bad">The rate that is to pass seldom.</param>
    /// <param name="against">Further outcomes, which count only if together they speak for the bad rate.</param>
    public static int SuccessesLeft(IEnumerable<bool> outcomes, double good, double bad, IEnumerable<bool>? against = null)
    {
        double Evidence(bool success) => LogRatio(success ? 1 : 0, good, bad);
        double lacking = Math.Log(Settings.VerdictOdds) - Math.Min(0, against?.Sum(Evidence) ?? 0);
        foreach (bool success in outcomes)
        {
            lacking -= lacking > 0 ? Evidence(success) : 0;
        }

        return (int)Math.Ceiling(Math.Max(0, lacking) / Evidence(true));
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
