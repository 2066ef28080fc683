using Knack.Common;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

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
        IEnumerable<int> defined = Enumerable.Range(0, this.values.Length).Where(i => !double.IsNaN(this.values[i]));
        order = [.. defined.OrderBy(i => this.values[i])];
    }

    /// <summary>
    /// Whether a run goes on to the next rule where there is no value. For a missing measure it does not, so an earlier condition
    /// has to keep such moments away.
    /// </summary>
    public bool PassesOverUndefined { get; init; }

    /// <summary>
    /// Kadane's search for the run with the largest sum. For an angle, that may be all but the run with the least.
    /// </summary>
    public override Cut? Best(double[] gains, double cost)
    {
        int[] counting = Array.FindAll(order, i => gains[i] != 0);
        double all = counting.Sum(i => gains[i]);
        double uncut = PassesOverUndefined ? gains.Sum() : all;
        (int first, int last, double sum) = BestRun(counting, gains, sign: 1);
        if (scale.Period is not null && BestRun(counting, gains, sign: -1) is var (from, to, left) && all + left > sum)
        {
            first = to + 1;
            last = from - 1 + counting.Length;
            sum = all + left;
        }

        if (last < first || sum - uncut <= cost)
        {
            return null;
        }

        bool isOpenBelow = first == 0 && scale.Period is null;
        bool isOpenAbove = last == counting.Length - 1 && scale.Period is null;
        double min = isOpenBelow ? double.NegativeInfinity : MidwayAfter(counting, first - 1);
        double max = isOpenAbove ? double.PositiveInfinity : MidwayAfter(counting, last);
        bool Holds(double value) => double.IsNaN(value) ? !PassesOverUndefined : Period.Within(value, min, max, scale.Period);
        return new(() => new Between(expression, Bound(min), Bound(max), scale.Period), Array.ConvertAll(values, Holds));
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

    private double? Bound(double value) => double.IsFinite(value) ? Rounding.Round(value, scale.Span) : null;

    /// <summary>A bound lies midway between two moments that count.</summary>
    private double MidwayAfter(int[] counting, int place) => (ValueAt(counting, place) + ValueAt(counting, place + 1)) / 2;

    /// <summary>A place beyond either end lies on the next or the previous turn of an angle.</summary>
    private double ValueAt(int[] counting, int place)
    {
        double turns = Math.Floor((double)place / counting.Length);
        return values[counting[(place + counting.Length) % counting.Length]] + turns * scale.Span;
    }
}
