using Knack.Common;

namespace Knack.Plausibility;

/// <summary>The values of a measure from the least to the greatest.</summary>
internal readonly record struct Stretch(double Min, double Max)
{
    public double Length => Max - Min;

    public double Middle => Min + Length / 2;

    public double Magnitude => Math.Max(Math.Abs(Min), Math.Abs(Max));

    public static Stretch At(double value) => new(value, value);

    /// <summary>The shortest stretch that holds some values, of which there is at least one.</summary>
    public static Stretch Around(IReadOnlyCollection<double> values, double? period) =>
        period is { } turn ? ArcAround(values, turn) : new(values.Min(), values.Max());

    /// <summary>The shortest part of a circle that holds some angles, which is all of it but their widest gap.</summary>
    public static Stretch ArcAround(IEnumerable<double> angles, double period)
    {
        double[] sorted = [.. angles.Select(angle => Period.Wrap(angle, period)).Order()];
        return sorted.Zip(sorted.Skip(1), (below, above) => new Stretch(above, below + period))
            .Prepend(new(sorted[0], sorted[^1]))
            .MinBy(arc => arc.Length);
    }

    public Stretch With(double value) => new(Math.Min(Min, value), Math.Max(Max, value));

    /// <summary>How far a value lies outside, or 0 if it lies within.</summary>
    public double GapTo(double value) => Math.Max(0, Math.Max(Min - value, value - Max));

    /// <summary>The same, the short way round if the measure has a period.</summary>
    public double GapTo(double value, double? period) => GapTo(Middle + Period.Wrap(value - Middle, period));
}
