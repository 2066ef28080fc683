using MathNet.Numerics.Statistics;

namespace Knack.Bench.Worlds;

/// <summary>How one learner did in one world. A robot that never got there counts with <see cref="Comparison.Limit"/>.</summary>
internal sealed record Standing(string World, string Learner, IReadOnlyList<Career> Careers)
{
    /// <summary>How the world's expert does, if it has one.</summary>
    public Performance? Expert { get; init; }

    /// <summary>Whether play ought to end stuck here, so that no robot counts as having solved it.</summary>
    public bool IsHopeless { get; init; }

    /// <summary>The cause that a diagnosis ought to name first, if the world says so.</summary>
    public CauseKind? TrueCause { get; init; }

    /// <summary>The robots that solved the world: see <see cref="Career.IsSolved"/>.</summary>
    public IReadOnlyList<Career> Solved => IsHopeless ? [] : [.. Careers.Where(career => career.IsSolved)];

    /// <summary>The mean resets until play ends or is cut off.</summary>
    public double Resets => Careers.Average(career => career.Resets);

    public double MedianResets => Careers.Select(career => (double)career.Resets).Median();

    /// <summary>The mean actions of a run, over all last policies.</summary>
    public double RunActions => Careers.Average(career => career.RunActions);

    /// <summary>The mean robot time of a run without its reset, over all last policies.</summary>
    public double? RunSeconds => Careers.Average(career => career.RunSeconds);

    /// <summary>How many diagnoses name each kind of cause first.</summary>
    public IReadOnlyDictionary<CauseKind, int> Causes =>
        Careers.Select(career => career.Cause).OfType<CauseKind>().Order().CountBy(kind => kind).ToDictionary();

    /// <summary>The mean actions until the policy stays a solution.</summary>
    public double Mean => UntilSolved.Mean();

    public double StandardError => Careers.Count > 1 ? UntilSolved.StandardDeviation() / Math.Sqrt(Careers.Count) : 0;

    /// <summary>The robots whose last policy is no solution. If there are any, the mean is only a lower bound.</summary>
    public int Unreached => Careers.Count(career => career.Reached is null);

    /// <summary>The robots whose learner ended play by itself.</summary>
    public IReadOnlyList<Career> Ends => [.. Careers.Where(career => career.Ended)];

    /// <summary>The mean actions until play ends. It is only a lower bound if robots were cut off.</summary>
    public double MeanEnd => UntilEnd.Mean();

    /// <summary>The mean true success rate of all last policies.</summary>
    public double Success => Careers.Average(career => career.RealSuccess);

    /// <summary>Like <see cref="MeanEnd"/>, but giving up or claiming too much is no quicker than being cut off.</summary>
    public double ActionsToGoodEnd => Careers.Average(career =>
        career is { Status: SkillStatus.WellTrained, IsOverrated: false } ? career.Actions : Comparison.Limit);

    private double[] UntilSolved => Capped(career => career.Reached);

    private double[] UntilEnd => Capped(career => career.Ended ? career.Actions : null);

    public int Ended(SkillStatus status) => Careers.Count(career => career.Status == status);

    /// <summary>Of the actions until the policy stays a solution.</summary>
    public double Percentile(int percent) => UntilSolved.Percentile(percent);

    public double EndPercentile(int percent) => UntilEnd.Percentile(percent);

    /// <summary>The share of robots that are rightly called well-trained after so many actions.</summary>
    public double WellTrainedAfter(double actions) => (double)Careers.Count(career =>
        career is { Status: SkillStatus.WellTrained, IsOverrated: false } && career.Actions <= actions) / Careers.Count;

    private double[] Capped(Func<Career, int?> actions) =>
        [.. Careers.Select(career => (double)Math.Min(Comparison.Limit, actions(career) ?? Comparison.Limit))];
}
