namespace Knack.Learning.Guided.Model;

/// <summary>
/// What the check's scores say about a region: the misses that scored best should lie in rings around it. Only the order of the
/// scores counts, so they may have any unit and shape, and those that are equal or absent say nothing.
/// </summary>
/// <remarks>
/// A tier is the best so many misses. Within a tier, either the order is chance, as where the score is flat or only noise, or
/// some higher tier has more than its share in some ring. The same then holds within that tier.
/// </remarks>
internal sealed class NearMisses
{
    /// <summary>Only so many of the latest misses count, which keeps the ratios within a double.</summary>
    private const int MostMisses = 200;

    /// <summary>Each tier is about so many times as large as the one above.</summary>
    private const double TierGrowth = 1.35;

    /// <summary>The chance that a tier's order has nothing to do with the distance from the region.</summary>
    private const double Unrelated = 0.3;

    private static readonly double[][] Choose = PascalsTriangle();

    /// <summary>The best first. The last one is all misses that count.</summary>
    private readonly List<(TrialSet Members, int Size)> tiers = [];

    /// <param name="scores">For each trial, its score if it is a miss that has one.</param>
    public NearMisses(double?[] scores)
    {
        int[] counted = [.. Enumerable.Range(0, scores.Length).Where(trial => scores[trial] is not null).TakeLast(MostMisses)];
        double?[] ranked = [.. counted.Select(trial => scores[trial]).OrderDescending()];
        for (int size = 0; size < ranked.Length; size = tiers[^1].Size)
        {
            double? least = ranked[Math.Min(ranked.Length - 1, Math.Max(size, (int)(TierGrowth * size) - 1))];
            TrialSet members = TrialSet.Empty(scores.Length);
            Array.ForEach(Array.FindAll(counted, trial => scores[trial] >= least), members.Add);
            tiers.Add((members, members.Count));
        }
    }

    /// <summary>A ring holds what lies within so many half-widths of the middle of each window.</summary>
    public static double[] Rings { get; } = [1.3, 1.9, 2.8, 4.2, 6.5];

    public bool AreKnown => tiers.Count > 1;

    /// <summary>ln P(the order of the misses | these rings) − ln P(that order by chance).</summary>
    /// <param name="rings">For each of <see cref="Rings"/>, the trials within it.</param>
    public double LogEvidence(TrialSet[] rings)
    {
        Span<int> near = stackalloc int[tiers.Count * rings.Length];
        for (int place = 0; place < near.Length; place++)
        {
            TrialSet ring = rings[place % rings.Length];
            near[place] = ring.CountIn(ring, tiers[place / rings.Length].Members);
        }

        // E(tier) = unrelated + (1 − unrelated) × the mean over higher tiers and rings of ratio × E(higher tier).
        Span<double> evidence = stackalloc double[Math.Max(1, tiers.Count)];
        evidence[0] = 1;
        for (int tier = 1; tier < tiers.Count; tier++)
        {
            double sum = 0;
            for (int place = 0; place < tier * rings.Length; place++)
            {
                (int higher, int ring) = Math.DivRem(place, rings.Length);
                int nearInTier = near[tier * rings.Length + ring];
                sum += Ratio(tiers[tier].Size, nearInTier, tiers[higher].Size, near[place]) * evidence[higher];
            }

            evidence[tier] = double.Lerp(sum / (tier * rings.Length), 1, Unrelated);
        }

        return Math.Log(evidence[^1]);
    }

    /// <summary>
    /// The likelihood ratio for so many of the best misses to be near. By chance that number is hypergeometric. Otherwise each
    /// number above its share is as likely as any other.
    /// </summary>
    private static double Ratio(int all, int near, int best, int nearBest)
    {
        int share = near * best / all;
        int possible = Math.Min(near, best) - share;
        if (possible == 0)
        {
            return 1;
        }

        double byChance = Choose[near][nearBest] * Choose[all - near][best - nearBest] / Choose[all][best];
        return nearBest > share ? 1 / (possible * byChance) : 0;
    }

    private static double[][] PascalsTriangle()
    {
        double[][] rows = new double[MostMisses + 1][];
        rows[0] = [1];
        for (int n = 1; n <= MostMisses; n++)
        {
            rows[n] = [1, .. rows[n - 1].Zip(rows[n - 1].Skip(1), (left, right) => left + right), 1];
        }

        return rows;
    }
}
