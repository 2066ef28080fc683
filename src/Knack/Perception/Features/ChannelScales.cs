using System.Runtime.CompilerServices;

namespace Knack;

/// <summary>Each channel's mean and deviation over the training set, which make newtons and radians comparable.</summary>
internal sealed class ChannelScales
{
    // In deviations. It keeps sums of wild readings within single precision.
    private const double Farthest = 1e6;
    private const double Rounding = 1e-12;

    private readonly int length;
    private readonly double[] means;
    private readonly double[] reciprocals;

    /// <param name="signals">Each signal's channels, one after the other.</param>
    /// <param name="length">The points in each channel.</param>
    public ChannelScales(double[][] signals, int length)
    {
        this.length = length;
        (means, reciprocals) = (new double[signals[0].Length / length], new double[signals[0].Length / length]);
        for (int channel = 0; channel < means.Length; channel++)
        {
            Moments all = default;
            foreach (double[] signal in signals)
            {
                all += Moments.Of(signal.AsSpan(channel * length, length));
            }

            means[channel] = all.Mean;
            reciprocals[channel] = all.Deviation > Math.Max(Rounding * Math.Abs(all.Mean), 1e-100) ? 1 / all.Deviation : 0;
        }

        Varying = [.. Enumerable.Range(0, means.Length).Where(channel => reciprocals[channel] > 0)];
    }

    /// <summary>The channels that were not constant. The others say nothing, and read as zero.</summary>
    public int[] Varying { get; }

    public float Level(int channel, double value) => Spread(channel, value - means[channel]);

    public float Spread(int channel, double deviation) =>
        (float)double.ClampNative(deviation * reciprocals[channel], -Farthest, Farthest);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Standardise(double[] signal)
    {
        float[] standard = new float[signal.Length];
        foreach (int channel in Varying)
        {
            for (int i = channel * length; i < (channel + 1) * length; i++)
            {
                standard[i] = Level(channel, signal[i]);
            }
        }

        return standard;
    }
}
