namespace Knack.Common;

/// <summary>The mean of numbers that come one at a time and may repeat, such as angles. NaN is left out.</summary>
internal struct RunningMean
{
    private double first;
    private double sum;
    private double sine;
    private double cosine;
    private int count;

    public void Add(double value, double? period)
    {
        if (double.IsNaN(value))
        {
            return;
        }

        if (count++ == 0)
        {
            first = value;
        }

        sum += value;
        if (period is { } turn)
        {
            (double y, double x) = Math.SinCos(Math.Tau * (value - first) / turn);
            sine += y;
            cosine += x;
        }
    }

    /// <returns>The mean, or NaN if there is no number.</returns>
    public readonly double Mean(double? period)
    {
        if (count == 0)
        {
            return double.NaN;
        }

        return period is { } turn ? first + Math.Atan2(sine, cosine) * turn / Math.Tau : sum / count;
    }
}
