namespace Knack.Common;

/// <summary>Arithmetic on numbers that may repeat, such as angles. A period of null is a plain number line.</summary>
internal static class Period
{
    /// <summary>The equivalent of a difference that is nearest to zero.</summary>
    public static double Wrap(double difference, double? period) =>
        period is { } turn ? difference - turn * Math.Floor(difference / turn + 0.5) : difference;

    /// <summary>The mean of those values that are not NaN, or NaN if there is none.</summary>
    public static double Mean(IEnumerable<double> values, double? period)
    {
        RunningMean mean = default;
        foreach (double value in values)
        {
            mean.Add(value, period);
        }

        return mean.Mean(period);
    }

    /// <summary>Whether a value lies from <paramref name="min"/> up to <paramref name="max"/>. NaN does not.</summary>
    public static bool Within(double value, double min, double max, double? period) =>
        period is { } turn && double.IsFinite(max - min)
            ? value - min - turn * Math.Floor((value - min) / turn) <= max - min
            : value >= min && value <= max;
}
