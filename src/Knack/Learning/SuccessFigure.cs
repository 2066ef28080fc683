using MathNet.Numerics;

namespace Knack.Learning;

/// <summary>A kind of start, with a policy's record from there.</summary>
/// <param name="Share">How often it is the start, from 0 to 1.</param>
/// <param name="Successes">The trials that succeeded.</param>
/// <param name="Trials">The trials, in which a refused start counts as a failure.</param>
internal readonly record struct Stratum(double Share, double Successes, double Trials);

/// <summary>
/// The success rate that reports give. Play ends when the trials look good, or bad, and an ordinary interval would be too sure
/// at just that moment. This one holds the true rate nine times in ten whenever play ends.
/// </summary>
internal static class SuccessFigure
{
    /// <summary>By Ville's inequality, the odds against the true rate ever reach 10 with a chance of at most 1 in 10.</summary>
    private const double Odds = 10;

    private const int Halvings = 40;

    /// <summary>What is known without a trial.</summary>
    public static Estimate None { get; } = new(0, 0, 1);

    /// <summary>
    /// The rates p that the trials do not speak against: those with B(s + ½, f + ½) / B(½, ½) &lt; 10 · pˢ (1 − p)ᶠ, for s
    /// successes and f failures. The left side is the chance of the trials under Jeffreys' prior, whose mean is the best guess.
    /// </summary>
    public static Estimate Of(double successes, double trials)
    {
        double failures = Math.Max(0, trials - successes);
        double logMixture = SpecialFunctions.BetaLn(successes + 0.5, failures + 0.5) - SpecialFunctions.BetaLn(0.5, 0.5);
        bool IsRuledOut(double rate) =>
            logMixture - successes * Math.Log(rate) - failures * Math.Log(1 - rate) >= Math.Log(Odds);

        double mean = (successes + 0.5) / (trials + 1);
        double low = successes == 0 ? 0 : Edge(inside: mean, outside: 0, IsRuledOut);
        double high = failures == 0 ? 1 : Edge(inside: mean, outside: 1, IsRuledOut);
        return new(mean, low, high);
    }

    /// <summary>
    /// The mean over the starts, each weighted by its share, taken as 1 / Σ share² / trials plain trials. A start without trials
    /// counts as failing, except at the upper end.
    /// </summary>
    public static Estimate Of(IEnumerable<Stratum> strata)
    {
        List<Stratum> tried = [.. strata.Where(each => each.Trials > 0 && each.Share > 0)];
        if (tried.Count == 0)
        {
            return None;
        }

        double share = Math.Min(1, tried.Sum(each => each.Share));
        double rate = Math.Min(1, tried.Sum(each => each.Share * each.Successes / each.Trials) / share);
        double trials = share * share / tried.Sum(each => each.Share * each.Share / each.Trials);
        Estimate among = Of(rate * trials, trials);
        return new(share * among.Mean, share * among.Low, 1 - share * (1 - among.High));
    }

    private static double Edge(double inside, double outside, Func<double, bool> isRuledOut)
    {
        for (int i = 0; i < Halvings; i++)
        {
            double middle = (inside + outside) / 2;
            (inside, outside) = isRuledOut(middle) ? (inside, middle) : (middle, outside);
        }

        return outside;
    }
}
