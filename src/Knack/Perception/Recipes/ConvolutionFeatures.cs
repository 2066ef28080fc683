using System.Numerics.Tensors;

namespace Knack;

/// <summary>The share of each kernel's outputs above each of its biases, standardised.</summary>
internal sealed class ConvolutionFeatures : IFeatureMap
{
    private const int Longest = 256;
    private const int Dilations = 8;
    private const int Biases = 4;

    private readonly int length;
    private readonly (double Mean, double Deviation)[] channels;
    private readonly List<(int Dilation, int[] Taps, int[] Channels, bool Padded, float[] Biases)> kernels = [];
    private readonly (double Mean, double Deviation)[] features;

    public ConvolutionFeatures(Signal[] signals)
    {
        length = Math.Clamp(signals.Select(signal => signal.Length).Order().ElementAt(signals.Length / 2), 9, Longest);
        double[][] resampled = Cores.Map(signals.Length, index => signals[index].Resample(length));
        channels = [.. Enumerable.Range(0, signals[0].Width).Select(c => Moments([.. resampled.SelectMany(each => each.AsSpan(c * length, length).ToArray())]))];
        float[][] padded = Array.ConvertAll(resampled, Pad);
        SeededRandom random = new(1);
        for (int step = 0; step < Dilations; step++)
        {
            int dilation = (int)Math.Pow((length - 1) / 8.0, step / (Dilations - 1.0));
            foreach (int mask in Enumerable.Range(0, 512).Where(mask => int.PopCount(mask) == 3))
            {
                int count = (int)Math.Pow(Math.Min(channels.Length, 9) + 1, random.NextDouble());
                int[] chosen = [.. Enumerable.Range(0, channels.Length).OrderBy(_ => random.Next()).Take(count)];
                kernels.Add((dilation, [.. Enumerable.Range(0, 9).Select(tap => (mask >> tap & 1) * 3 - 1)], chosen, (kernels.Count + step) % 2 == 0, new float[Biases]));
                float[] output = Convolve(padded[random.Next(padded.Length)], kernels.Count - 1);
                Array.Sort(output);
                for (int bias = 0; bias < Biases; bias++)
                {
                    kernels[^1].Biases[bias] = output[(int)((kernels.Count * Biases + bias) * 0.381966 % 1 * output.Length)];
                }
            }
        }

        float[][] shares = Cores.Map(padded.Length, index => Shares(padded[index]));
        features = [.. shares[0].Select((_, feature) => Moments(Array.ConvertAll(shares, each => (double)each[feature])))];
        Training = Array.ConvertAll(shares, Scale);
    }

    public Kernel Kernel => Kernel.Linear;

    public float[][] Training { get; }

    public float[] Features(Signal signal) => Scale(Shares(Pad(signal.Resample(length))));

    private static (double, double) Moments(double[] values) => (TensorPrimitives.Average<double>(values), TensorPrimitives.StdDev<double>(values));

    private static float Standard(double value, (double Mean, double Deviation) by, double limit) =>
        by.Deviation > 1e-9 * Math.Abs(by.Mean) ? (float)Math.Clamp((value - by.Mean) / by.Deviation, -limit, limit) : 0;

    private float[] Scale(float[] shares) => [.. shares.Select((share, i) => Standard(share, features[i], 4) / MathF.Sqrt(shares.Length))];

    private float[] Pad(double[] resampled)
    {
        float[] padded = new float[2 * resampled.Length];
        for (int i = 0; i < resampled.Length; i++)
        {
            padded[i / length * 2 * length + length / 2 + i % length] = Standard(resampled[i], channels[i / length], 1e6);
        }

        return padded;
    }

    private float[] Convolve(float[] padded, int index)
    {
        (int dilation, int[] taps, int[] chosen, bool ends, _) = kernels[index];
        float[] sum = new float[2 * length];
        Array.ForEach(chosen, channel => TensorPrimitives.Add(sum, padded.AsSpan(channel * 2 * length, 2 * length), sum));
        int skipped = ends ? 0 : 4 * dilation;
        float[] output = new float[length - 2 * skipped];
        for (int tap = 0; tap < taps.Length; tap++)
        {
            TensorPrimitives.MultiplyAdd(sum.AsSpan(length / 2 + skipped + (tap - 4) * dilation, output.Length), taps[tap], output, output);
        }

        return output;
    }

    private float[] Shares(float[] padded)
    {
        float[] shares = new float[kernels.Count * Biases];
        for (int kernel = 0; kernel < kernels.Count; kernel++)
        {
            float[] output = Convolve(padded, kernel);
            for (int bias = 0; bias < Biases; bias++)
            {
                (float limit, int above) = (kernels[kernel].Biases[bias], 0);
                foreach (float value in output)
                {
                    above += value > limit ? 1 : 0;
                }

                shares[kernel * Biases + bias] = (float)above / output.Length;
            }
        }

        return shares;
    }
}
