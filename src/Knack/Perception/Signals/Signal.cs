using System.Runtime.CompilerServices;

namespace Knack;

/// <summary>A recording made fit for arithmetic: chosen channels in a fixed order, increasing times and no gaps.</summary>
internal sealed class Signal
{
    // Beyond this a value is a driver's mark for "no reading", and its square would overflow.
    private const double Largest = 1e30;

    private readonly double[] time;
    private readonly double[][] values;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Signal(Recording recording, ChannelSet channels)
    {
        int[] columns = channels.ColumnsIn(recording);
        (int[] rows, time) = Cleaning.Rows(recording);
        (Width, Length) = (columns.Length, rows.Length);
        values = [.. columns.Select(_ => GC.AllocateUninitializedArray<double>(Length))];
        Missing = new int[Width];
        for (int index = 0; index < rows.Length; index++)
        {
            ReadOnlySpan<double> row = recording.Row(rows[index]);
            for (int channel = 0; channel < columns.Length; channel++)
            {
                double value = row[columns[channel]];
                if (!(Math.Abs(value) < Largest))
                {
                    value = double.NaN;
                    Missing[channel]++;
                }

                values[channel][index] = value;
            }
        }

        for (int channel = 0; channel < Width; channel++)
        {
            if (Missing[channel] > 0)
            {
                FillGaps(values[channel]);
            }
        }
    }

    public int Width { get; }

    public int Length { get; }

    /// <summary>How many of each channel's values were gaps. A channel that is all gaps reads as zero.</summary>
    public int[] Missing { get; }

    public ReadOnlySpan<double> Time => time;

    public ReadOnlySpan<double> Channel(int channel) => values[channel];

    /// <summary>How many rows differ from the row before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Changes(int channel)
    {
        (double[] series, int changes) = (values[channel], 0);
        for (int row = 1; row < series.Length; row++)
        {
            changes += BitConverter.DoubleToInt64Bits(series[row]) != BitConverter.DoubleToInt64Bits(series[row - 1]) ? 1 : 0;
        }

        return changes;
    }

    /// <summary>Each channel at evenly spaced times from the first to the last, one channel after the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Resample(int length)
    {
        int[] before = new int[length];
        double[] share = new double[length];
        for (int point = 0, row = 0; point < length && Length > 1; point++)
        {
            double at = time[0] + (time[^1] - time[0]) * point / Math.Max(1, length - 1);
            while (row < Length - 2 && time[row + 1] <= at)
            {
                row++;
            }

            (before[point], share[point]) = (row, Math.Clamp(Math.Round((at - time[row]) / (time[row + 1] - time[row]), 6), 0, 1));
        }

        double[] resampled = new double[Width * length];
        for (int channel = 0; channel < Width; channel++)
        {
            ReadOnlySpan<double> source = Channel(channel);
            for (int point = 0; point < length; point++)
            {
                (double from, double to) = (source[before[point]], source[Math.Min(before[point] + 1, source.Length - 1)]);
                resampled[channel * length + point] = from + (to - from) * share[point];
            }
        }

        return resampled;
    }

    /// <summary>The rows in each of so many equal stretches of time. A stretch without a row of its own gets the next.</summary>
    public Range[] Parts(int count)
    {
        // The nudge keeps a row that lies exactly on a boundary on the same side, whatever unit its time was written in.
        int Boundary(int part) => Array.BinarySearch(time, time[0] + (time[^1] - time[0]) * (part - 1e-6) / count) is var at && at < 0 ? ~at : at;

        Range[] parts = new Range[count];
        for (int part = 0; part < count; part++)
        {
            int first = Math.Min(Boundary(part), Length - 1);
            parts[part] = first..(part == count - 1 ? Length : Math.Max(Boundary(part + 1), first + 1));
        }

        return parts;
    }

    /// <summary>Draws a straight line across each gap, and holds the nearest value at the ends.</summary>
    private void FillGaps(Span<double> channel)
    {
        int known = -1;
        for (int row = 0; row < channel.Length; row++)
        {
            if (!double.IsNaN(channel[row]))
            {
                for (int gap = known + 1; gap < row; gap++)
                {
                    channel[gap] = known < 0
                        ? channel[row]
                        : channel[known] + (channel[row] - channel[known]) * ((time[gap] - time[known]) / (time[row] - time[known]));
                }

                known = row;
            }
        }

        channel[(known + 1)..].Fill(known < 0 ? 0 : channel[known]);
    }
}
