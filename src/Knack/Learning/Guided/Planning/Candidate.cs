using MathNet.Numerics;

namespace Knack.Guided;

/// <summary>
/// A preparation for one reading. The model proposes its success rate, and real outcomes decide: the prior is a mixture of a
/// Beta distribution around the model's forecast and, in case the model is wrong about this route, Jeffreys' prior.
/// </summary>
internal sealed class Candidate
{
    /// <summary>The prior chance that the model is wrong, and the trials that its forecast is worth if it is right.</summary>
    private const double Doubt = 0.08, ForecastStrength = 60;

    /// <summary>A gain in success rate that is not worth trials, unless the route is also quicker.</summary>
    private const double Slight = 0.04;

    /// <summary>The least forecast for which a shorter route is worth a trial.</summary>
    public const double Conceivable = 0.1;

    public Candidate(int[] behaviours, Route route, double expected, double discount)
    {
        (Behaviours, Route, Discount, Expected) = (behaviours, route, discount, Math.Clamp(expected, 0.005, 0.99));
        (Successes, Failures) = (route.Outcomes.Successes, route.Failures);
        double alpha = ForecastStrength * Expected, beta = ForecastStrength - alpha;
        double odds = Doubt / (1 - Doubt) * Math.Exp(Math.Min(50, LogEvidence(0.5, 0.5) - LogEvidence(alpha, beta)));
        Mean = ((alpha + Successes) / (ForecastStrength + Trials) + odds * (0.5 + Successes) / (1 + Trials)) / (1 + odds);
    }

    public int[] Behaviours { get; }

    public Route Route { get; }

    /// <summary>The share of its success rate that is left once its steps are paid for.</summary>
    public double Discount { get; }

    /// <summary>The success rate that the model expects.</summary>
    public double Expected { get; }

    /// <summary>
    /// Whether <see cref="Expected"/> comes from a hint that the model cannot explain, so that only a trial can tell.
    /// </summary>
    public bool IsHunch { get; init; }

    public int Successes { get; }

    public double Failures { get; }

    public double Trials => Successes + Failures;

    /// <summary>The posterior mean of the success rate.</summary>
    public double Mean { get; }

    /// <summary>That rate, less what the steps cost.</summary>
    public double Worth => Mean * Discount;

    /// <summary>
    /// What one more trial may be expected to gain on another candidate: an upper confidence bound's excess, fading with trials.
    /// </summary>
    /// <param name="best">The other candidate.</param>
    /// <param name="ceiling">The highest rate that a route of this length can have.</param>
    public double GainOver(Candidate best, double ceiling)
    {
        double upper = Math.Min(Math.Max(ceiling, Mean), Mean + 2 * Math.Sqrt(Mean * (1 - Mean) / (1 + Trials)));
        double slight = Discount > best.Discount + 1e-3 ? 0 : Slight;
        double gain = Math.Max(0, upper * Discount - best.Worth - slight) * Mean / (1 + Trials);

        // However lucky the best has been, a step that it may not need is worth a test.
        return Route.Includes(best.Behaviours, Behaviours) && Expected > Conceivable
            ? Math.Max(gain, Slight * Mean / Math.Pow(1 + Failures + Successes / 3.0, 3))
            : gain;
    }

    /// <summary>
    /// Whether it is another candidate with steps added in which the model sees no use, and outcomes do not clearly say
    /// otherwise.
    /// Without this test, luck would favour one of the countless ways to pad a route.
    /// </summary>
    public bool Pads(Candidate shorter) => shorter.Behaviours.Length < Behaviours.Length
        && Route.Includes(Behaviours, shorter.Behaviours)
        && shorter.Expected * shorter.Discount >= Expected * Discount
        && (Successes == 0 || Mean - shorter.Mean < Math.Min(0.3, 0.5 / Math.Sqrt(1 + Math.Min(shorter.Trials, Trials))));

    private double LogEvidence(double alpha, double beta) =>
        Trials == 0 ? 0 : SpecialFunctions.BetaLn(alpha + Successes, beta + Failures) - SpecialFunctions.BetaLn(alpha, beta);
}
