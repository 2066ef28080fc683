using Knack.Common;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Planning;

/// <summary>A range for each of some numbers. One whose bounds are infinite is not looked at.</summary>
internal sealed record Box(Scale[] Scales, int[] Variables)
{
    private const int Sweeps = 2;

    private (double Min, double Max)[] Bounds { get; init; } =
        [.. Variables.Select(_ => (double.NegativeInfinity, double.PositiveInfinity))];

    public bool Contains(Situation point) => Contains(point, -1);

    public IEnumerable<Condition> Conditions(Vocabulary words) =>
        from each in Variables.Zip(Bounds)
        where double.IsFinite(each.Second.Min) || double.IsFinite(each.Second.Max)
        let variable = words.Variables[each.First]
        select new Between(
            new Measured(words.Sensors[variable.Sensors[0]].Name, variable.Measure!.Name),
            Finite(each.Second.Min), Finite(each.Second.Max), variable.Measure.Period);

    /// <summary>
    /// The box in which the gains sum highest, by improving one range at a time. It starts from the ranges that are best if
    /// losses are overlooked, or else a small box could never be found among the losses around it.
    /// </summary>
    public (Box Box, double Gain) Grow(Situation[] points, double[] gains)
    {
        Box box = this;
        double floor = -gains.Where(gain => gain > 0).DefaultIfEmpty().Average() * Settings.ModestShare;
        for (int sweep = Variables.Length > 1 ? -1 : Sweeps - 1; sweep < Sweeps; sweep++)
        {
            for (int place = 0; place < Variables.Length; place++)
            {
                (Box others, int skipped, bool lenient) = (box, place, sweep < 0);
                box = box with { Bounds = [.. box.Bounds] };
                box.Bounds[place] = BestRange(
                    Scales[Variables[place]],
                    [.. points.Index().Where(each => others.Contains(each.Item, skipped))
                        .Select(each => (each.Item.Values[Variables[skipped]],
                            lenient ? Math.Max(floor, gains[each.Index]) : gains[each.Index]))]);
            }
        }

        return (box, points.Index().Where(each => box.Contains(each.Item)).Sum(each => gains[each.Index]));
    }

    /// <summary>The box with each range widened, where need be, to reach so far on either side of a point.</summary>
    public Box Reaching(Situation centre, Func<int, double> reach) => this with
    {
        Bounds = [.. Variables.Zip(Bounds, (v, old) =>
        {
            Scale scale = Scales[v];
            double middle = double.IsFinite(old.Min + old.Max) ? (old.Min + old.Max) / 2 : centre.Values[v];
            double near = middle + scale.Wrap(centre.Values[v] - middle);
            return double.IsNaN(near) ? old : (
                Math.Min(old.Min, Formulas.Round(near - reach(v), scale.Span)),
                Math.Max(old.Max, Formulas.Round(near + reach(v), scale.Span)));
        })],
    };

    private static double? Finite(double bound) => double.IsFinite(bound) ? bound : null;

    /// <summary>The run of points with the largest sum. A bound has to win a little, and lies midway to the next point.</summary>
    private static (double Min, double Max) BestRange(Scale scale, (double Value, double Gain)[] points)
    {
        (double Value, double Gain)[] sorted =
            [.. points.Select(each => each with { Value = scale.Period is null ? each.Value : scale.Wrap(each.Value) })
                .OrderBy(each => each.Value)];
        int count = sorted.Length;
        double Value(int i) => i < 0 ? sorted[^1].Value - scale.Span : sorted[i % count].Value + i / count * scale.Span;
        (double best, int first, int last) = (sorted.Sum(each => each.Gain) + Settings.WorthTrying, 0, count - 1);
        (double sum, int start) = (0, 0);
        for (int i = 0; i < (scale.Period is null ? count : 2 * count); i++)
        {
            (sum, start) = sum <= 0 || i - start >= count ? (sorted[i % count].Gain, i) : (sum + sorted[i % count].Gain, start);
            (best, first, last) = sum > best && start < count ? (sum, start, i) : (best, first, last);
        }

        bool whole = last - first + 1 >= count;
        return (
            whole || (first == 0 && scale.Period is null) ? double.NegativeInfinity
                : Formulas.Round((Value(first - 1) + Value(first)) / 2, scale.Span),
            whole || (last == count - 1 && scale.Period is null) ? double.PositiveInfinity
                : Formulas.Round((Value(last) + Value(last + 1)) / 2, scale.Span));
    }

    private bool Contains(Situation point, int skipped)
    {
        for (int place = 0; place < Variables.Length; place++)
        {
            if (place != skipped
                && !Period.Within(point.Values[Variables[place]], Bounds[place].Min, Bounds[place].Max,
                    Scales[Variables[place]].Period))
            {
                return false;
            }
        }

        return true;
    }
}
