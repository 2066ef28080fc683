using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Knack;

/// <summary>Seven numbers for each of 672 filters, and each channel's level and spread over parts of the recording.</summary>
internal sealed class ConvolutionFeatures : IFeatureMap
{
    /// <summary>Added before a logarithm, in units of a channel's deviation: differences below it are noise.</summary>
    public const float Floor = 0.01f;

    private const int Longest = 256;
    private const int Dilations = 8;
    private const int MostInputs = 3;
    private const int Biases = 4;

    // Successive multiples of this, modulo 1, spread the biases' quantiles evenly.
    private const double GoldenStep = 0.3819660112501051;

    // The weight that each kind of feature starts with. A filter's shares, highest, peak and energy have 1 each.
    private const float LevelShare = 0.5f;
    private const float SpreadShare = 0.2f;

    private static readonly int[][] Patterns =
    [
        .. from a in Enumerable.Range(0, Filter.Taps)
           from b in Enumerable.Range(0, a)
           from c in Enumerable.Range(0, b)
           select new[] { c, b, a },
    ];

    private readonly bool vectorised;
    private readonly int length;
    private readonly ChannelScales scales;
    private readonly Intervals intervals;
    private readonly Filter[] filters;
    private readonly Vector4[] biases;

    public ConvolutionFeatures(Signal[] signals, bool vectorised)
    {
        this.vectorised = vectorised;
        length = Math.Clamp(signals.Select(signal => signal.Length).Order().ElementAt(signals.Length / 2), Filter.Taps, Longest);
        double[][] resampled = Cores.Map(signals.Length, index => signals[index].Resample(length));
        scales = new ChannelScales(resampled, length);
        intervals = new Intervals(scales, length);
        float[][] standard = Cores.Map(signals.Length, index => scales.Standardise(resampled[index]));

        SeededRandom random = new(0);
        filters = [.. Enumerable.Range(0, Dilations * Patterns.Length).Select(index => DrawFilter(index, random))];
        biases = DrawBiases(standard, random);
        Shares =
        [
            .. Enumerable.Repeat(1f / (Biases * filters.Length), Biases * filters.Length),
            .. Enumerable.Repeat(1f / filters.Length, 3 * filters.Length),
            .. Enumerable.Repeat(LevelShare / intervals.Levels, intervals.Levels),
            .. Enumerable.Repeat(SpreadShare / intervals.Spreads, intervals.Spreads),
        ];
        Training = Cores.Map(signals.Length, index => Features(signals[index], standard[index]));
    }

    public Kernel Kernel => Kernel.Linear;

    public double C => 100;

    public float[][] Training { get; }

    /// <summary>Each feature's weight before the states are looked at.</summary>
    public float[] Shares { get; }

    public float[] Features(Signal signal) => Features(signal, scales.Standardise(signal.Resample(length)));

    public Scaling ScalingFor(float[][] samples, int[] labels) => Scaling.ByRelevance(new Variances(samples, labels), Shares);

    /// <summary>From 1 up to the dilation at which a filter spans the whole signal, in equal ratios.</summary>
    private int DilationOf(int filter) => (int)Math.Pow((length - 1.0) / (Filter.Taps - 1), filter / Patterns.Length / (Dilations - 1.0));

    private Filter DrawFilter(int index, Random random)
    {
        int count = (int)Math.Pow(Math.Min(scales.Varying.Length, MostInputs) + 1, random.NextDouble());
        HashSet<int> channels = [];
        while (channels.Count < Math.Min(count, scales.Varying.Length))
        {
            channels.Add(scales.Varying[random.Next(scales.Varying.Length)]);
        }

        (int step, int pattern) = Math.DivRem(index, Patterns.Length);
        return new Filter(Patterns[pattern], [.. channels.Order().Select(channel => (channel, 2f * random.Next(2) - 1))], (step + pattern) % 2 == 0);
    }

    /// <summary>Quantiles of each filter's outputs on one training signal. Filters that share a signal share its preparation.</summary>
    private Vector4[] DrawBiases(float[][] standard, Random random)
    {
        Vector4[] drawn = new Vector4[filters.Length];
        IGrouping<int, int>[] bySignal = [.. Enumerable.Range(0, filters.Length).GroupBy(_ => random.Next(standard.Length))];
        Cores.For(bySignal.Length, group =>
        {
            using DilatedSignal signal = new(standard[bySignal[group].Key], length);
            float[] output = new float[length + Lanes.Spare];
            foreach (int filter in bySignal[group])
            {
                signal.Dilate(DilationOf(filter));
                int count = Apply(filter, signal, output);
                Array.Sort(output, 0, count);
                // Slightly above the output itself, so that rounding does not decide on which side a flat stretch falls.
                float Quantile(int bias) => output[(int)((Biases * filter + bias) * GoldenStep % 1 * count)] + Floor / 10;
                drawn[filter] = new Vector4(Quantile(1), Quantile(2), Quantile(3), Quantile(4));
            }
        });
        return drawn;
    }

    private int Apply(int filter, DilatedSignal signal, Span<float> output) =>
        vectorised ? filters[filter].Apply(signal, output) : filters[filter].ApplyPlainly(signal, output);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Features(Signal original, float[] standard)
    {
        int count = filters.Length;
        float[] features = new float[Shares.Length];
        Span<float> sizes = features.AsSpan(Biases * count, 3 * count);
        Span<float> signs = stackalloc float[count];
        Span<float> output = stackalloc float[length + Lanes.Spare];
        using DilatedSignal signal = new(standard, length);
        for (int filter = 0; filter < count; filter++)
        {
            if (filter % Patterns.Length == 0)
            {
                signal.Dilate(DilationOf(filter));
            }

            int outputs = Apply(filter, signal, output);
            Pooling pooled = vectorised ? Pooling.Of(output, outputs, biases[filter]) : Pooling.Plainly(output[..outputs], biases[filter]);
            pooled.Above.CopyTo(features.AsSpan(Biases * filter));
            signs[filter] = pooled.Highest;
            sizes[filter] = 1 + Math.Abs(pooled.Highest);
            sizes[count + filter] = Floor + pooled.Peak;
            sizes[2 * count + filter] = Floor + pooled.Energy;
        }

        // Forces range over orders of magnitude, so sizes are compared by their ratios.
        TensorPrimitives.Log(sizes, sizes);
        TensorPrimitives.CopySign(sizes[..count], signs, sizes[..count]);
        intervals.Describe(original, features.AsSpan((Biases + 3) * count));
        return features;
    }
}
