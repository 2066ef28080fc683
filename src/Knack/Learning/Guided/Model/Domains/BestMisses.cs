namespace Knack.Learning.Guided.Model;

/// <summary>
/// An easier goal for as long as the real one has not been hit: to score as well as the best few misses. As play aims into it
/// the best scores rise, and so it closes in on the real one, as in the cross-entropy method.
/// </summary>
internal static class BestMisses
{
    /// <summary>One miss in so many is among the best, and no more than so many in all.</summary>
    private const int MissesPerBest = 3, MostBest = 6;

    /// <returns>Where the best of these misses lie, or null if their scores single out none.</returns>
    public static Domain? Among(IReadOnlyList<Trial> misses, LiteralPrior prior)
    {
        List<(Trial Miss, double Score)> scored = [.. misses
            .Zip(ScoreTrend.Remove(misses, prior.Windows))
            .Where(each => each.Second is not null)
            .Select(each => (each.First, each.Second!.Value))];
        int count = Math.Min(MostBest, scored.Count / MissesPerBest);
        double bar = scored.Select(each => each.Score).OrderDescending().ElementAtOrDefault(count);
        if (count == 0 || !scored.Exists(each => each.Score > bar))
        {
            return null;
        }

        return new(prior, [.. scored.Select(each => each.Miss with { Hit = each.Score > bar, IsTaught = false })]);
    }
}
