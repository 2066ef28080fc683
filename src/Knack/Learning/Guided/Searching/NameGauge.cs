using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>Tests for some of a few named values.</summary>
/// <param name="values">By moment, the value.</param>
/// <param name="oneOf">Gives the condition for some of the values, or null if the language has none.</param>
internal sealed class NameGauge(string?[] values, Func<List<string?>, Condition?> oneOf) : Gauge
{
    private readonly string?[] names = [.. values.Distinct()];

    private int[] Indices => field ??= [.. values.Select(value => Array.IndexOf(names, value))];

    public override Cut? Best(double[] gains, double cost)
    {
        double[] sums = new double[names.Length];
        for (int i = 0; i < gains.Length; i++)
        {
            sums[Indices[i]] += gains[i];
        }

        double spared = -sums.Sum(sum => Math.Min(0, sum));
        if (spared > cost && oneOf([.. names.Where((_, name) => sums[name] > 0)]) is { } condition)
        {
            return new(() => condition, [.. Indices.Select(name => sums[name] > 0)]);
        }

        return null;
    }
}
