using MathNet.Numerics.Statistics;

namespace Knack.Bench.Worlds;

/// <summary>How one learner did in all the worlds that it played.</summary>
/// <param name="Learner">Its name.</param>
/// <param name="Plays">The robots of all those worlds together.</param>
/// <param name="Solved">Those among them that solved their world.</param>
/// <param name="MedianSolved">The median actions of the solved plays, or null if there is none.</param>
/// <param name="GeometricMean">The geometric mean of the worlds' mean actions until play ends.</param>
internal sealed record Overall(string Learner, int Plays, int Solved, double? MedianSolved, double GeometricMean)
{
    public double SolvedShare => (double)Solved / Plays;

    /// <summary>One for each learner, in the order in which they first appear.</summary>
    public static IReadOnlyList<Overall> Of(IEnumerable<Standing> standings) =>
        [.. standings.GroupBy(standing => standing.Learner).Select(OfLearner)];

    private static Overall OfLearner(IGrouping<string, Standing> worlds)
    {
        double[] solved = [.. worlds.SelectMany(world => world.Solved).Select(career => (double)career.Actions)];
        return new(
            worlds.Key,
            Plays: worlds.Sum(world => world.Careers.Count),
            Solved: solved.Length,
            MedianSolved: solved.Length > 0 ? solved.Median() : null,
            GeometricMean: worlds.Select(world => world.MeanEnd).GeometricMean());
    }
}
