namespace Knack.Bench;

/// <summary>How a policy does in runs from random starts.</summary>
/// <param name="Success">The share of runs that succeed.</param>
/// <param name="Actions">The mean robot actions of a run, its reset included.</param>
internal readonly record struct Performance(double Success, double Actions)
{
    /// <summary>The mean robot time of a run without its reset, if that was measured.</summary>
    public double? Seconds { get; init; }

    public static Performance Mean(IReadOnlyCollection<Performance> all) =>
        new(all.Average(each => each.Success), all.Average(each => each.Actions))
        {
            Seconds = all.Average(each => each.Seconds),
        };
}
