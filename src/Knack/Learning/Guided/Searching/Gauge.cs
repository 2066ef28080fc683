using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>A condition that is written out only when it is needed, and by moment whether it holds.</summary>
internal sealed record Cut(Func<Condition> Condition, bool[] Holds);

/// <summary>Something that a condition can test, with its value at each of some moments.</summary>
internal abstract class Gauge
{
    /// <summary>
    /// The condition under which the gains sum highest, or null if none gains more than its cost over having none.
    /// </summary>
    public abstract Cut? Best(double[] gains, double cost);
}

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

        return -sums.Sum(sum => Math.Min(0, sum)) > cost && oneOf([.. names.Where((_, name) => sums[name] > 0)]) is { } condition
            ? new(() => condition, [.. Indices.Select(name => sums[name] > 0)])
            : null;
    }
}

/// <summary>Tests for a range of an expression.</summary>
internal sealed class RangeGauge : Gauge
{
    private readonly Expression expression;
    private readonly Scale scale;
    private readonly double[] values;

    /// <summary>The moments at which it is defined, by rising value.</summary>
    private readonly int[] order;

    public RangeGauge(Expression expression, Scale scale, IEnumerable<double> values)
    {
        this.expression = expression;
        this.scale = scale;
        this.values = [.. values.Select(scale.Wrap)];
        order = [.. Enumerable.Range(0, this.values.Length).Where(i => !double.IsNaN(this.values[i])).OrderBy(i => this.values[i])];
    }

    /// <summary>
    /// Kadane's search for the run with the largest sum. For an angle, that may be all but the run with the least.
    /// </summary>
    public override Cut? Best(double[] gains, double cost)
    {
        int[] counting = Array.FindAll(order, i => gains[i] != 0);
        double all = System.Numerics.Tensors.TensorPrimitives.Sum<double>(gains);
        (int first, int last, double sum) = BestRun(counting, gains, sign: 1);
        if (scale.Period is not null && BestRun(counting, gains, sign: -1) is var (from, to, left) && all + left > sum)
        {
            first = to + 1;
            last = from - 1 + counting.Length;
            sum = all + left;
        }

        if (last < first || sum - all <= cost)
        {
            return null;
        }

        // A bound lies midway to the next moment that counts.
        double ValueAt(int place) => values[counting[(place + counting.Length) % counting.Length]]
            + Math.Floor((double)place / counting.Length) * scale.Span;
        double min = first == 0 && scale.Period is null ? double.NegativeInfinity : (ValueAt(first - 1) + ValueAt(first)) / 2;
        double max = last == counting.Length - 1 && scale.Period is null ? double.PositiveInfinity : (ValueAt(last) + ValueAt(last + 1)) / 2;
        double? Bound(double value) => double.IsFinite(value) ? Rounding.Round(value, scale.Span) : null;
        return new(
            () => new Between(expression, Bound(min), Bound(max), scale.Period),
            Array.ConvertAll(values, value => Common.Period.Within(value, min, max, scale.Period)));
    }

    private static (int First, int Last, double Sum) BestRun(int[] counting, double[] gains, int sign)
    {
        (int First, int Last, double Sum) best = (0, -1, 0);
        double sum = 0;
        int start = 0;
        for (int place = 0; place < counting.Length; place++)
        {
            if (sum <= 0)
            {
                sum = 0;
                start = place;
            }

            sum += sign * gains[counting[place]];
            best = sum > best.Sum ? (start, place, sum) : best;
        }

        return best;
    }
}
