namespace Knack;

/// <summary>Notices a recording that fits none of the known states: another object, or a state that was never recorded.</summary>
internal sealed class Novelty
{
    // The limit joins the usual distance of unseen recordings with an allowance for drift, as independent errors add.
    private const double UsualMargin = 1.5;
    private const double DriftAllowed = 1.5;

    // Fewer recordings a state than this understate how much it varies, and the allowance grows as their standard error does.
    private const double Ample = 8;

    // Where some recordings are far stranger than most, the limit stays above nine in ten of them.
    private const double StrangeQuantile = 0.9;
    private const double StrangeMargin = 1.2;

    // With one recording a state nothing can be held out.
    private const double UsualIfUnknown = 2.5;

    private readonly Neighbourhood known;
    private readonly double limit;

    public Novelty(TrainingSet set, ConvolutionFeatures map)
    {
        known = new Neighbourhood(map.Training, set.Labels, map.Shares);
        double[] distances = set.HeldOut(
            map.Training,
            (features, labels) => new Neighbourhood(features, labels, map.Shares),
            (without, features, _) => without.Distance(features));
        Array.Sort(distances);
        double Quantile(double share) =>
            distances.Length == 0 ? UsualIfUnknown : distances[(int)Math.Round(share * (distances.Length - 1))];
        double allowance = DriftAllowed * Math.Sqrt(Math.Clamp(Ample * set.States.Length / set.Labels.Length, 1, 2));
        limit = Math.Max(double.Hypot(UsualMargin * Quantile(0.5), allowance), StrangeMargin * Quantile(StrangeQuantile));
    }

    /// <summary>Why a recording with these features is new, or null.</summary>
    public string? Objection(float[] features) => known.Distance(features) is var distance && distance > limit
        ? FormattableString.Invariant($"The recording is unlike all known ones (distance {distance:0.0#}, limit {limit:0.0#}). ")
            + "It may be another object or a new state."
        : null;
}
