using MathNet.Numerics.Statistics;

namespace Knack.Bench.Worlds;

/// <summary>
/// How one learner did in one world. A robot that never reached the level counts with <see cref="Comparison.Limit"/>.
/// </summary>
internal sealed record Standing(string World, string Learner, IReadOnlyList<Career> Careers)
{
    public double Mean => Actions.Mean();

    public double StandardError => Careers.Count > 1 ? Actions.StandardDeviation() / Math.Sqrt(Careers.Count) : 0;

    /// <summary>The robots that never reached the level. If there are any, the mean is only a lower bound.</summary>
    public int Unreached => Careers.Count(career => career.Reached is null);

    /// <summary>How play ended, for the robots that were followed until it did.</summary>
    public IReadOnlyList<CareerEnd> Ends => [.. Careers.Select(career => career.End).OfType<CareerEnd>()];

    private double[] Actions =>
        [.. Careers.Select(career => (double)Math.Min(Comparison.Limit, career.Reached ?? Comparison.Limit))];

    public int Ended(SkillStatus status) => Ends.Count(end => end.Status == status);

    public double Percentile(int percent) => Actions.Percentile(percent);

    /// <summary>The share of robots that have reached the level after so many actions.</summary>
    public double ReachedAfter(double actions) => (double)Careers.Count(career => career.Reached <= actions) / Careers.Count;
}
