using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Knack;

/// <summary>
/// Standardised channels as filters of one dilation see them. Each point is the mean over the distance between two taps, so that
/// wide filters average noise away instead of sampling it; beyond the ends lie zeros.
/// </summary>
internal sealed class DilatedSignal : IDisposable
{
    private readonly int width;
    private readonly int stride;
    private readonly int margin;
    private readonly float[] buffer;

    /// <param name="values">The channels, one after the other.</param>
    /// <param name="length">The points in each.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DilatedSignal(ReadOnlySpan<float> values, int length)
    {
        (Length, width, margin) = (length, values.Length / length, length / 2);
        stride = length + 2 * margin + 2 * Lanes.Spare;
        buffer = ArrayPool<float>.Shared.Rent(3 * width * stride);
        buffer.AsSpan(0, 3 * width * stride).Clear();
        for (int channel = 0; channel < width; channel++)
        {
            Span<float> running = RunningSums(channel);
            double sum = 0;
            for (int t = 0; t < length; t++)
            {
                running[margin + t + 1] = (float)(sum += values[channel * length + t]);
            }

            running[(margin + length)..].Fill((float)sum);
        }
    }

    public int Length { get; }

    public int Dilation { get; private set; }

    /// <summary>What one tap reads for each output.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Tap(int channel, int tap) => Row(width + channel)[(margin + (tap - Filter.Taps / 2) * Dilation)..];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> SumOfTaps(int channel) => Row(2 * width + channel);

    /// <summary>Prepares the channels for a dilation of at most (length − 1) / 8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Dilate(int dilation)
    {
        if (dilation == Dilation)
        {
            return;
        }

        Dilation = dilation;
        Span<float> reciprocals = stackalloc float[Length + Lanes.Spare];
        for (int t = 0; t < Length; t++)
        {
            reciprocals[t] = 1f / (Math.Min(Length, t - dilation / 2 + dilation) - Math.Max(0, t - dilation / 2));
        }

        ReadOnlySpan<Vector<float>> shares = Lanes.Of(reciprocals, Length);
        for (int channel = 0; channel < width; channel++)
        {
            Span<float> running = RunningSums(channel)[(margin - dilation / 2)..];
            ReadOnlySpan<Vector<float>> before = Lanes.Of(running, Length), after = Lanes.Of(running[dilation..], Length);
            Span<Vector<float>> means = Lanes.Of(Tap(channel, Filter.Taps / 2), Length);
            for (int t = 0; t < means.Length; t++)
            {
                means[t] = (after[t] - before[t]) * shares[t];
            }

            Span<Vector<float>> sums = Lanes.Of(SumOfTaps(channel), Length);
            sums.Clear();
            for (int tap = 0; tap < Filter.Taps; tap++)
            {
                ReadOnlySpan<Vector<float>> input = Lanes.Of(Tap(channel, tap), Length);
                for (int t = 0; t < sums.Length; t++)
                {
                    sums[t] += input[t];
                }
            }
        }
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(buffer);

    private Span<float> RunningSums(int channel) => Row(channel);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> Row(int index) => buffer.AsSpan(index * stride, stride);
}
