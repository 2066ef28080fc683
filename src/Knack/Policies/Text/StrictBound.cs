using System.Globalization;

namespace Knack.Policies;

/// <summary>
/// A range includes its ends, so "above 3" is kept as the next number after 3. That matters where a measure is a count.
/// </summary>
internal static class StrictBound
{
    /// <summary>Stands in for the next number after 0, which other programs refuse to read.</summary>
    private const double NearZero = 1e-300;

    public static double Above(double value) => value == 0 ? NearZero : Math.BitIncrement(value);

    public static double Below(double value) => -Above(-value);

    /// <summary>The short number that a lower bound lies just above, or null if it is an ordinary bound.</summary>
    public static double? JustAbove(double min)
    {
        double rounded = double.Parse(min.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        double written = min == NearZero ? 0 : rounded;
        return Above(written) == min ? written : null;
    }

    /// <summary>The short number that an upper bound lies just below, or null if it is an ordinary bound.</summary>
    public static double? JustBelow(double max) => 0 - JustAbove(-max);
}
