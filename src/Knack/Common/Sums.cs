using System.Runtime.Intrinsics;

namespace Knack.Common;

/// <summary>
/// Sums that are rounded alike on every processor. The library's own use the widest vectors at hand, and a difference in the
/// last digit is enough to give another play, or another policy from the same journal.
/// </summary>
internal static class Sums
{
    private const int Lanes = 4;

    public static double Of(ReadOnlySpan<double> values)
    {
        Vector256<double> lanes = Vector256<double>.Zero;
        int place = 0;
        for (; place + Lanes <= values.Length; place += Lanes)
        {
            lanes += Vector256.Create(values[place..]);
        }

        double sum = Total(lanes);
        for (; place < values.Length; place++)
        {
            sum += values[place];
        }

        return sum;
    }

    /// <summary>The dot product.</summary>
    public static double OfProducts(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(second.Length, first.Length);
        Vector256<double> lanes = Vector256<double>.Zero;
        int place = 0;
        for (; place + Lanes <= first.Length; place += Lanes)
        {
            lanes += Vector256.Create(first[place..]) * Vector256.Create(second[place..]);
        }

        double sum = Total(lanes);
        for (; place < first.Length; place++)
        {
            sum += first[place] * second[place];
        }

        return sum;
    }

    public static double OfSquares(ReadOnlySpan<double> values) => OfProducts(values, values);

    /// <summary>The sum of the values above zero.</summary>
    public static double OfPositive(ReadOnlySpan<double> values)
    {
        Vector256<double> lanes = Vector256<double>.Zero;
        int place = 0;
        for (; place + Lanes <= values.Length; place += Lanes)
        {
            lanes += Vector256.Max(Vector256.Create(values[place..]), Vector256<double>.Zero);
        }

        double sum = Total(lanes);
        for (; place < values.Length; place++)
        {
            sum += Math.Max(values[place], 0);
        }

        return sum;
    }

    private static double Total(Vector256<double> lanes) => (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
}
