using Knack.Common;

namespace Knack.Learning.Guided.Model;

internal static class Draws
{
    /// <summary>An item, with a chance in proportion to its weight, or <paramref name="otherwise"/> if none has any.</summary>
    public static T Weighted<T>(this Random random, IReadOnlyList<T> items, Func<T, double> weight, T otherwise)
    {
        double left = random.NextDouble() * items.Sum(weight);
        return items.FirstOrDefault(item => (left -= weight(item)) < 0, otherwise);
    }

    /// <summary>
    /// A standard normal number, as a sum of three even ones. That has no tail beyond three deviations, but is quick, and always
    /// takes the same number of draws, which keeps two runs with the same luck in step.
    /// </summary>
    public static double Normal(this Random random) => 2 * (random.NextDouble() + random.NextDouble() + random.NextDouble()) - 3;

    /// <summary>The index at which the running sum of the weights passes a share of their total.</summary>
    public static int IndexAt(ReadOnlySpan<double> weights, double share)
    {
        double left = share * Sums.Of(weights);
        int index = 0;
        while (index < weights.Length - 1 && (left -= weights[index]) >= 0)
        {
            index++;
        }

        return index;
    }
}
