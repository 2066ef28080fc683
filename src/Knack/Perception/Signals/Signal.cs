using System.Runtime.CompilerServices;

namespace Knack;

/// <summary>
/// A view of a recording that is fit for arithmetic: chosen channels in a fixed order, increasing times and no gaps.
/// </summary>
internal sealed class Signal
{
    /// <summary>The number of equal stretches of time that are summarised.</summary>
    public const int Parts = 8;

    private readonly Recording source;
    private readonly int[] columns;
    private readonly int[] rows;
    private readonly double[] time;
    private readonly Moments[] moments;

    public Signal(Recording recording, ChannelSet channels)
    {
        (source, columns) = (recording, channels.ColumnsIn(recording));
        (rows, time) = Cleaning.Rows(recording);
        (moments, Changes, Missing) = (new Moments[Width * Parts], new int[Width], new int[Width]);
        Summarise();
        if (Array.Exists(moments, part => Gaps.MayHide(part)))
        {
            source = Gaps.Filled(new Recording(channels.Names, time, Copy()), Missing);
            (rows, columns) = ([.. Enumerable.Range(0, Length)], [.. Enumerable.Range(0, Width)]);
            Summarise();
        }
    }

    public int Width => columns.Length;

    public int Length => rows.Length;

    /// <summary>How many of each channel's values were gaps. A channel that is all gaps reads as zero.</summary>
    public int[] Missing { get; }

    /// <summary>How many of each channel's values differ from the one before.</summary>
    public int[] Changes { get; }

    public ReadOnlySpan<double> Time => time;

    public double this[int row, int channel] => source.Values[rows[row] * source.Channels.Count + columns[channel]];

    /// <summary>The moments of all of a channel's rows in one stretch of time.</summary>
    public Moments Part(int channel, int part) => moments[part * Width + channel];

    /// <summary>Each channel at evenly spaced times from the first to the last, one channel after the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Resample(int length)
    {
        double[] resampled = GC.AllocateUninitializedArray<double>(Width * length);
        for (int point = 0, row = 0; point < length; point++)
        {
            double at = time[0] + (time[^1] - time[0]) * ((double)point / (length - 1));
            while (row < Length - 2 && time[row + 1] <= at)
            {
                row++;
            }

            // Rounded, so that the unit in which the time was written leaves no trace.
            int next = Math.Min(row + 1, Length - 1);
            double share = next == row ? 0 : Math.Clamp(Math.Round((at - time[row]) / (time[next] - time[row]), 6), 0, 1);
            ReadOnlySpan<double> before = source.Row(rows[row]), after = source.Row(rows[next]);
            for (int channel = 0; channel < columns.Length; channel++)
            {
                int column = columns[channel];
                resampled[channel * length + point] = before[column] + (after[column] - before[column]) * share;
            }
        }

        return resampled;
    }

    private double[] Copy()
    {
        double[] values = new double[Length * Width];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = this[i / Width, i % Width];
        }

        return values;
    }

    /// <summary>
    /// One pass over the rows. Sums are relative to a stretch's first row, so that a large offset costs no precision.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Summarise()
    {
        Array.Clear(Changes);
        for (int part = 0; part < Parts; part++)
        {
            // A stretch without a row of its own gets the next.
            int first = Math.Min(StartOf(part), Length - 1);
            int end = part == Parts - 1 ? Length : Math.Max(StartOf(part + 1), first + 1);
            (double[] sums, double[] squares, int[] changes) = (new double[Width], new double[Width], Changes);
            ReadOnlySpan<double> origin = source.Row(rows[first]), previous = source.Row(rows[Math.Max(0, first - 1)]);
            for (int row = first; row < end; row++)
            {
                ReadOnlySpan<double> values = source.Row(rows[row]);
                for (int channel = 0; channel < columns.Length; channel++)
                {
                    int column = columns[channel];
                    double offset = values[column] - origin[column];
                    sums[channel] += offset;
                    squares[channel] += offset * offset;
                    changes[channel] += values[column] != previous[column] ? 1 : 0;
                }

                previous = values;
            }

            for (int channel = 0; channel < Width; channel++)
            {
                moments[part * Width + channel] =
                    Moments.Around(origin[columns[channel]], end - first, sums[channel], squares[channel]);
            }
        }
    }

    /// <summary>
    /// The nudge keeps a row that lies exactly on a boundary on the same side, whatever unit its time was written in.
    /// </summary>
    private int StartOf(int part) =>
        Array.BinarySearch(time, time[0] + (time[^1] - time[0]) * ((part - 1e-6) / Parts)) is var at && at < 0 ? ~at : at;
}
