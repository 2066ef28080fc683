namespace Knack.Learning.Guided.Model;

/// <summary>
/// What the check's scores say about a region: the misses that scored best should lie in rings around it. Only the order of the
/// scores counts, so they may have any unit and shape, and those that are equal or absent say nothing.
/// </summary>
/// <remarks>
/// The misses are halved by score again and again. At each level, P(better half | the level's misses) has one rate within some
/// ring and another outside, or else the same everywhere, as it does where the score is flat or only noise.
/// </remarks>
internal sealed class NearMisses
{
    private const int MostLevels = 5;

    /// <summary>The chance that a level's order has nothing to do with the distance from the region.</summary>
    private const double Unrelated = 0.3;

    private readonly List<(TrialSet Better, TrialSet Worse)> levels = [];

    /// <param name="scores">For each trial, its score if it is a miss that has one.</param>
    public NearMisses(double?[] scores)
    {
        List<double> left = [.. scores.OfType<double>().Order()];
        while (levels.Count < MostLevels && Divide(left) is { } bar)
        {
            double least = left[0];
            TrialSet better = TrialSet.Of(scores, score => score > bar);
            levels.Add((better, TrialSet.Of(scores, score => score >= least).Except(better)));
            left.RemoveAll(score => score <= bar);
        }
    }

    /// <summary>A ring holds what lies within so many half-widths of the middle of each window.</summary>
    public static double[] Rings { get; } = [1.3, 1.9, 2.8, 4.2, 6.5];

    public bool AreKnown => levels.Count > 0;

    /// <summary>ln P(the order of the misses | these rings) − ln P(that order by chance).</summary>
    /// <param name="rings">For each of <see cref="Rings"/>, the trials within it.</param>
    public double LogEvidence(TrialSet[] rings)
    {
        double sum = 0;
        foreach ((TrialSet better, TrialSet worse) in levels)
        {
            (int allBetter, int allWorse) = (better.Count, worse.Count);
            double byChance = Rates.Even.LogEvidence(allBetter, allWorse);
            double ratios = 0;
            foreach (TrialSet ring in rings)
            {
                (int nearBetter, int nearWorse) = (ring.CountIn(ring, better), ring.CountIn(ring, worse));
                double near = Rates.Near.LogEvidence(nearBetter, nearWorse);
                double far = Rates.Far.LogEvidence(allBetter - nearBetter, allWorse - nearWorse);
                ratios += Math.Exp(near + far - byChance);
            }

            sum += Math.Log(double.Lerp(ratios / rings.Length, 1, Unrelated));
        }

        return sum;
    }

    /// <summary>The greatest score of the worse half, or null if the scores, which are sorted, are all alike.</summary>
    private static double? Divide(List<double> scores)
    {
        if (scores.Count == 0 || scores[0] == scores[^1])
        {
            return null;
        }

        return Math.Min(scores[(scores.Count - 1) / 2], scores.Last(score => score < scores[^1]));
    }
}
