using System.Numerics;

namespace Knack.Learning.Guided.Model;

/// <summary>Some trials' numbers, by dimension. The sampler spends most of its time on finding the trials in a window.</summary>
internal sealed class TrialColumns
{
    private readonly int count;

    /// <summary>Each is filled up to whole vectors with NaN, which lies in no window.</summary>
    private readonly Dictionary<int, double[]> columns;

    public TrialColumns(IReadOnlyList<Trial> trials, int[] dimensions)
    {
        count = trials.Count;
        IEnumerable<double> padding = Enumerable.Repeat(double.NaN, Vector<double>.Count);
        columns = dimensions.ToDictionary(d => d, d => trials.Select(trial => trial[d]).Concat(padding).ToArray());
    }

    public TrialSet In(InWindow window)
    {
        double[] own = columns[window.Dimension];
        double[][] partners = Array.ConvertAll(window.Links, link => columns[link.Partner]);
        double? turn = window.Turn;
        TrialSet set = TrialSet.Empty(count);
        for (int first = 0; first < count; first += Vector<double>.Count)
        {
            Vector<double> offsets = new Vector<double>(own, first) - new Vector<double>(window.Centre);
            for (int place = 0; place < partners.Length; place++)
            {
                Link link = window.Links[place];
                Vector<double> fromOrigin = new Vector<double>(partners[place], first) - new Vector<double>(link.Origin);
                offsets -= link.Slope * Wrapped(fromOrigin, link.Period);
            }

            Vector<long> isInside = Vector.LessThanOrEqual(Vector.Abs(Wrapped(offsets, turn)), new(window.HalfWidth));
            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                if (isInside[lane] != 0)
                {
                    set.Add(first + lane);
                }
            }
        }

        return set;
    }

    private static Vector<double> Wrapped(Vector<double> values, double? period) =>
        period is { } turn ? values - turn * Vector.Round(values / turn) : values;
}
