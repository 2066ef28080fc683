using System.Numerics;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// A cue, and the gap in it, as a share of its range, at which two occasions are a quarter as alike. The tail is heavy, so that
/// far from all precedents the nearest still count most. An unknown value is as far from any other as that reach.
/// </summary>
internal sealed record Likeness(Cue Cue, double Reach)
{
    private readonly double period = Cue.Scale?.Period ?? 0;
    private readonly double perReach = 1 / (Reach * (Cue.Scale?.Span ?? 1));

    /// <summary>Values without a range are only the same or different.</summary>
    private readonly double widestGap = Cue.Scale is null ? 1 : double.PositiveInfinity;

    /// <summary>Multiplies each weight by how alike a value is to the other value in the same place.</summary>
    public void Narrow(double value, ReadOnlySpan<double> others, Span<double> weights)
    {
        int width = Vector<double>.Count;
        int place = 0;
        for (; place + width <= others.Length; place += width)
        {
            Vector<double> gaps = new Vector<double>(value) - new Vector<double>(others[place..]);
            (new Vector<double>(weights[place..]) * Of(gaps)).CopyTo(weights[place..]);
        }

        for (; place < others.Length; place++)
        {
            weights[place] *= Of(new(value - others[place]))[0];
        }
    }

    /// <summary>1 / (1 + (gap / reach)²)²</summary>
    private Vector<double> Of(Vector<double> gaps)
    {
        gaps = period == 0 ? gaps : gaps - period * Vector.Round(gaps / period);
        Vector<double> reaches = perReach * Vector.MinNative(Vector.Abs(gaps), new(widestGap));
        reaches = Vector.ConditionalSelect(Vector.IsNaN(gaps), Vector<double>.One, reaches);
        Vector<double> spread = Vector<double>.One + reaches * reaches;
        return Vector<double>.One / (spread * spread);
    }
}
