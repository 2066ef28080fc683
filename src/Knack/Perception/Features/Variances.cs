using System.Numerics.Tensors;

namespace Knack;

/// <summary>For each feature, its mean, its variance, and the part of that which lies between the classes.</summary>
internal sealed class Variances
{
    private const float Least = 1e-8f;

    public Variances(float[][] samples, int[] labels)
    {
        Mean = MeanOf(samples);
        (Total, Between) = (new float[Mean.Length], new float[Mean.Length]);
        float[] difference = new float[Mean.Length];
        void Add(float[] point, int count, float[] sum)
        {
            TensorPrimitives.Subtract(point, Mean, difference);
            TensorPrimitives.Multiply(difference, difference, difference);
            TensorPrimitives.MultiplyAdd(difference, (float)count / samples.Length, sum, sum);
        }

        Array.ForEach(samples, sample => Add(sample, 1, Total));
        foreach (float[][] members in samples.Zip(labels).GroupBy(each => each.Second, each => each.First).Select(group => group.ToArray()))
        {
            Centres.Add(MeanOf(members));
            Add(Centres[^1], members.Length, Between);
        }
    }

    public float[] Mean { get; }

    public float[] Total { get; }

    public float[] Between { get; }

    /// <summary>Each class's mean.</summary>
    public List<float[]> Centres { get; } = [];

    public bool Varies(int feature) => Total[feature] > Least;

    /// <summary>Weights that add up to 1 and favour what tells the classes apart, so that noisy channels do not drown a telling one.</summary>
    /// <param name="shares">Each feature's weight before the classes are looked at.</param>
    public float[] Relevance(float[] shares)
    {
        float[] weights = new float[shares.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            // Fisher's ratio to the power of 1.5. It is kept below ten, so that a feature that is perfect by luck cannot take over.
            float ratio = Varies(i) ? 1e-3f + Between[i] / (1.1f * Total[i] - Between[i]) : 0;
            weights[i] = shares[i] * ratio * MathF.Sqrt(ratio);
        }

        TensorPrimitives.Divide(weights, Math.Max(TensorPrimitives.Sum(weights), 1e-20f), weights);
        return weights;
    }

    private static float[] MeanOf(float[][] samples)
    {
        float[] mean = new float[samples[0].Length];
        Array.ForEach(samples, sample => TensorPrimitives.Add(mean, sample, mean));
        TensorPrimitives.Divide(mean, samples.Length, mean);
        return mean;
    }
}
