using System.Numerics;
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

    // Successive multiples of this, modulo 1, spread the biases evenly over the outputs.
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
        float[] shares =
        [
            .. Enumerable.Repeat(1f / (Biases * filters.Length), Biases * filters.Length),
            .. Enumerable.Repeat(1f / filters.Length, 3 * filters.Length),
            .. Enumerable.Repeat(LevelShare / intervals.Levels, intervals.Levels),
            .. Enumerable.Repeat(SpreadShare / intervals.Spreads, intervals.Spreads),
        ];
        Shares = [.. shares, .. new float[Lanes.Whole(shares.Length) - shares.Length]];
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
    private int DilationOf(int filter) =>
        (int)Math.Pow((length - 1.0) / (Filter.Taps - 1), filter / Patterns.Length / (Dilations - 1.0));

    private Filter DrawFilter(int index, Random random)
    {
        int count = (int)Math.Pow(Math.Min(scales.Varying.Length, MostInputs) + 1, random.NextDouble());
        HashSet<int> channels = [];
        while (channels.Count < Math.Min(count, scales.Varying.Length))
        {
            channels.Add(scales.Varying[random.Next(scales.Varying.Length)]);
        }

        (int step, int pattern) = Math.DivRem(index, Patterns.Length);
        return new Filter(Patterns[pattern], [.. channels.Order().Select(channel => (channel, 2f * random.Next(2) - 1))],
            (step + pattern) % 2 == 0);
    }

    /// <summary>
    /// Four of each filter's outputs on one training signal: quantiles at random levels, without the cost of sorting.
    /// </summary>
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
                // Slightly above the output itself, so that rounding does not decide on which side a flat stretch falls.
                float Bias(int bias) => output[(int)((Biases * filter + bias) * GoldenStep % 1 * count)] + Floor / 10;
                drawn[filter] = new Vector4(Bias(1), Bias(2), Bias(3), Bias(4));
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
        Span<float> output = stackalloc float[length + Lanes.Spare];
        using DilatedSignal signal = new(standard, length);
        for (int filter = 0; filter < count; filter++)
        {
            if (filter % Patterns.Length == 0)
            {
                signal.Dilate(DilationOf(filter));
            }

            int outputs = Apply(filter, signal, output);
            Pooling pooled = vectorised
                ? Pooling.Of(output, outputs, biases[filter])
                : Pooling.Plainly(output[..outputs], biases[filter]);
            pooled.Above.CopyTo(features.AsSpan(Biases * filter));
            // Forces range over orders of magnitude, so sizes are compared by their ratios.
            sizes[filter] = MathF.CopySign(MathF.Log(1 + Math.Abs(pooled.Highest)), pooled.Highest);
            sizes[count + filter] = MathF.Log(Floor + pooled.Peak);
            sizes[2 * count + filter] = MathF.Log(Floor + pooled.Energy);
        }

        intervals.Describe(original, features.AsSpan((Biases + 3) * count));
        return features;
    }
}
