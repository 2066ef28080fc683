using System.Numerics;

namespace Knack.Learning.Guided.Model;

/// <summary>Some trials' numbers, by dimension. The sampler spends most of its time on finding the trials in a window.</summary>
internal sealed class TrialColumns
{
    private static readonly Vector<long> LaneBits =
        new([.. Enumerable.Range(0, Vector<long>.Count).Select(lane => 1L << lane)]);

    private readonly int count;

    /// <summary>Each is filled up to whole vectors with NaN, which lies in no window.</summary>
    private readonly Dictionary<int, double[]> columns;

    public TrialColumns(IReadOnlyList<Trial> trials, int[] dimensions)
    {
        count = trials.Count;
        IEnumerable<double> padding = Enumerable.Repeat(double.NaN, Vector<double>.Count);
        columns = dimensions.ToDictionary(d => d, d => trials.Select(trial => trial[d]).Concat(padding).ToArray());
    }

    /// <summary>For each of some widenings, the trials within so many half-widths of a window's centre.</summary>
    public TrialSet[] In(InWindow window, double[] widenings)
    {
        double[] own = columns[window.Dimension];
        double[][] partners = Array.ConvertAll(window.Links, link => columns[link.Partner]);
        double? turn = window.Turn;
        TrialSet[] sets = Array.ConvertAll(widenings, _ => TrialSet.Empty(count));
        for (int first = 0; first < count; first += Vector<double>.Count)
        {
            Vector<double> offsets = new Vector<double>(own, first) - new Vector<double>(window.Centre);
            for (int place = 0; place < partners.Length; place++)
            {
                Link link = window.Links[place];
                Vector<double> fromOrigin = new Vector<double>(partners[place], first) - new Vector<double>(link.Origin);
                offsets -= link.Slope * Wrapped(fromOrigin, link.Period);
            }

            Vector<double> distances = Vector.Abs(Wrapped(offsets, turn));
            for (int place = 0; place < sets.Length; place++)
            {
                Vector<long> isInside = Vector.LessThanOrEqual(distances, new(widenings[place] * window.HalfWidth));
                sets[place].Add(first, Bits(isInside));
            }
        }

        return sets;
    }

    /// <summary>A bit for each lane that is set.</summary>
    private static ulong Bits(Vector<long> lanes) => (ulong)Vector.Sum(lanes & LaneBits);

    private static Vector<double> Wrapped(Vector<double> values, double? period) =>
        period is { } turn ? values - turn * Vector.Round(values / turn) : values;
}
