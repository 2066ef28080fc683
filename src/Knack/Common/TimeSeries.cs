namespace Knack;

/// <summary>Named channels sampled over time. Instances never change.</summary>
public abstract class TimeSeries
{
    private readonly double[] time;
    private readonly double[] values;

    /// <summary>Takes over the arrays; <paramref name="values"/> holds one row after the other.</summary>
    private protected TimeSeries(IReadOnlyList<string> channels, double[] time, double[] values)
    {
        if (channels.Count == 0 || time.Length == 0 || values.Length != (long)channels.Count * time.Length)
        {
            throw new ArgumentException(
                $"Expected a value for each of {channels.Count} channels at {time.Length} times, "
                + $"and at least one; got {values.Length}.");
        }

        Channels = [.. channels];
        this.time = time;
        this.values = values;
    }

    /// <summary>The channels' names, in the order of the values in a row.</summary>
    public IReadOnlyList<string> Channels { get; }

    /// <summary>The number of rows.</summary>
    public int Length => time.Length;

    /// <summary>Each row's time, in seconds.</summary>
    public ReadOnlySpan<double> Time => time;

    /// <summary>All rows, one after the other.</summary>
    internal ReadOnlySpan<double> Values => values;

    /// <summary>The channels' values at one time.</summary>
    public ReadOnlySpan<double> Row(int index) => values.AsSpan(index * Channels.Count, Channels.Count);

    private protected static double[] Flatten(IEnumerable<IReadOnlyList<double>> rows, int width) =>
        [.. rows.SelectMany((row, index) => row.Count == width
            ? row
            : throw new ArgumentException($"Row {index + 1} has {row.Count} values for {width} channels."))];
}
