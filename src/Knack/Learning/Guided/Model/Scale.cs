namespace Knack.Learning.Guided.Model;

/// <summary>The range of a number. It makes every rule of the model independent of units.</summary>
internal readonly record struct Scale(double Min, double Max, double? Period)
{
    /// <summary>The readings at which its sensor saturates. The true number may lie further out.</summary>
    public (double Min, double Max) View { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    public double Span => Max - Min;

    public double Middle => (Min + Max) / 2;

    /// <summary>The whole turn of a periodic number, or the values seen and room for as many gaps as they suggest.</summary>
    public static Scale Around(IEnumerable<double> values, double? period)
    {
        if (period is { } turn)
        {
            return new(-turn / 2, turn / 2, turn);
        }

        double[] seen = [.. values.DefaultIfEmpty(0)];
        double min = seen.Min();
        double max = seen.Max();
        double room = max > min ? (max - min) / seen.Length : Math.Max(Math.Abs(min) / 2, 1e-9);
        return new(min - room, max + room, null);
    }

    /// <summary>−1 or 1 if a reading is saturated at that end, and otherwise 0.</summary>
    public int SideBeyondView(double value) => (value >= View.Max ? 1 : 0) - (value <= View.Min ? 1 : 0);

    public double Wrap(double difference) => Common.Period.Wrap(difference, Period);

    /// <summary>No further from the range than half its span. A law that bends would run away out there.</summary>
    public double Tamed(double value) => Period is null ? Math.Clamp(value, Min - Span / 2, Max + Span / 2) : value;

    public double Draw(Random random) => Min + Span * random.NextDouble();
}
