using Knack.Common;
using Knack.Plausibility;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// How one number is spread over the starts: evenly over a declared range, or as a few real resets suggest. The next of those
/// falls into each gap between the earlier ones with equal chance, and as often beyond either end (Hill, 1968).
/// </summary>
internal sealed class Spread
{
    /// <summary>A start counts as made if it lies within this share of the range from its aim.</summary>
    private const double NearShare = 0.15;

    /// <summary>The same for a number that is alike in all starts, as a share of the range of all its readings.</summary>
    private const double NearShareOfReadings = 0.05;

    private readonly double[] edges;
    private readonly double? period;

    private Spread(double[] edges, Stretch known, Scale readings, double noise)
    {
        this.edges = edges;
        period = readings.Period;
        Known = known;
        Varies = known.Length > Settings.Deviations * noise;
        double near = Varies ? NearShare * Range.Length : NearShareOfReadings * readings.Span;
        Tolerance = Math.Max(near, Settings.Deviations * noise);

        // The noise is known only roughly, and a number is compared with itself many times.
        Stillness = Math.Max(near / 4, 2 * Settings.Deviations * noise);
    }

    /// <summary>The values that are known to be starts.</summary>
    public Stretch Known { get; }

    /// <summary>The values that are drawn, which may reach further.</summary>
    public Stretch Range => new(edges[0], edges[^1]);

    public bool Varies { get; }

    /// <summary>How far a start may lie from its aim.</summary>
    public double Tolerance { get; }

    /// <summary>How far two readings may differ if the number has not changed.</summary>
    public double Stillness { get; }

    /// <param name="range">Its bounds, of which it has both.</param>
    /// <param name="readings">The range of all readings.</param>
    /// <param name="noise">The deviation of the difference between two readings.</param>
    public static Spread Declared(MeasureRange range, Scale readings, double noise)
    {
        Stretch known = new(range.Min!.Value, range.Max!.Value);
        return new([known.Min, known.Max], known, readings, noise);
    }

    /// <param name="values">The real starts, of which there is at least one.</param>
    /// <param name="measure">The measure, whose limits no draw exceeds.</param>
    /// <param name="readings">The range of all readings.</param>
    /// <param name="noise">The deviation of the difference between two readings.</param>
    /// <param name="ventures">Whether draws may lie beyond the real starts.</param>
    public static Spread Like(double[] values, Measure measure, Scale readings, double noise, bool ventures)
    {
        if (measure.Period is { } turn)
        {
            Stretch arc = Stretch.ArcAround(values, turn);
            if (MayFillCircle(arc, values.Length, turn))
            {
                Stretch circle = new(-turn / 2, turn / 2);
                return new([circle.Min, circle.Max], circle, readings, noise);
            }

            values = [.. values.Select(value => arc.Middle + Period.Wrap(value - arc.Middle, turn))];
        }

        double[] sorted = [.. values.Order()];
        Stretch known = new(sorted[0], sorted[^1]);
        double gap = ventures ? known.Length / Math.Max(1, sorted.Length - 1) : 0;
        double below = Math.Min(known.Min, Math.Max(known.Min - gap, measure.Min ?? double.NegativeInfinity));
        double above = Math.Max(known.Max, Math.Min(known.Max + gap, measure.Max ?? double.PositiveInfinity));
        return new([below, .. sorted, above], known, readings, noise);
    }

    public double Draw(Random random)
    {
        // Among a few starts, two that lie close together are more likely chance than a cluster.
        if (random.NextDouble() * (edges.Length + RealStarts.LeastWeightOfOthers) < RealStarts.LeastWeightOfOthers)
        {
            return double.Lerp(Range.Min, Range.Max, random.NextDouble());
        }

        int gap = random.Next(edges.Length - 1);
        return double.Lerp(edges[gap], edges[gap + 1], random.NextDouble());
    }

    /// <summary>Draws only among the values that are known to be starts.</summary>
    public double DrawKnown(Random random)
    {
        double value = Draw(random);
        return Known.GapTo(value) == 0 ? value : double.Lerp(Known.Min, Known.Max, random.NextDouble());
    }

    /// <summary>How far a value lies outside of a stretch, the short way round.</summary>
    public double Beyond(Stretch stretch, double value) => stretch.GapTo(value, period);

    /// <summary>
    /// Of n angles that are spread evenly, all lie within a share s of the circle with chance n sⁿ⁻¹. Starts that cover more than
    /// half of it seldom have a reason to leave out the rest.
    /// </summary>
    private static bool MayFillCircle(Stretch arc, int count, double turn) =>
        arc.Length > turn / 2 || (count > 1 && count * Math.Pow(arc.Length / turn, count - 1) > 1 / Settings.VerdictOdds);
}
