using System.Numerics.Tensors;

namespace Knack;

/// <summary>Maps each feature x to weight × clip((x − centre) × scale). A feature that was constant in training becomes zero.</summary>
internal sealed class Scaling(float[] centre, float[] scale, float limit, float[] weight)
{
    private const float StandardLimit = 4;
    private const float LeastDeviation = 1e-4f;

    // Keeps the squares of a wild reading within single precision.
    private const float RangeLimit = 1e9f;

    /// <summary>Maps each feature's range to [−1, 1].</summary>
    public static Scaling ToRange(float[][] samples)
    {
        (float[] lowest, float[] highest) = ([.. samples[0]], [.. samples[0]]);
        foreach (float[] sample in samples)
        {
            TensorPrimitives.Min(lowest, sample, lowest);
            TensorPrimitives.Max(highest, sample, highest);
        }

        return new Scaling(
            [.. lowest.Zip(highest, (low, high) => (low + high) / 2)],
            [.. lowest.Zip(highest, (low, high) => float.IsFinite(2 / (high - low)) ? 2 / (high - low) : 0)],
            RangeLimit,
            [.. lowest.Select(_ => 1f)]);
    }

    /// <summary>
    /// Standardises, clips, and weights each feature by how much of its variance lies between the classes, so that one telling
    /// channel is not drowned by many that hold only noise. The weights' squares add up to 1.
    /// </summary>
    /// <param name="samples">The features of the training set.</param>
    /// <param name="labels">Their classes.</param>
    /// <param name="shares">Each feature's squared weight before the classes are looked at.</param>
    public static Scaling ByRelevance(float[][] samples, int[] labels, float[] shares)
    {
        float[] mean = Mean(samples, shares.Length);
        (float[] scale, float[] difference) = (new float[mean.Length], new float[mean.Length]);
        foreach (float[] sample in samples)
        {
            TensorPrimitives.Subtract(sample, mean, difference);
            TensorPrimitives.MultiplyAdd(difference, difference, scale, scale);
        }

        float[] between = new float[mean.Length];
        foreach (float[][] members in samples.Zip(labels).GroupBy(each => each.Second, each => each.First).Select(group => group.ToArray()))
        {
            TensorPrimitives.Subtract(Mean(members, mean.Length), mean, difference);
            TensorPrimitives.Multiply(difference, difference, difference);
            TensorPrimitives.MultiplyAdd(difference, members.Length, between, between);
        }

        float[] weight = new float[mean.Length];
        for (int i = 0; i < mean.Length; i++)
        {
            float deviation = MathF.Sqrt(scale[i] / samples.Length);
            // Fisher's ratio, kept below ten so that a feature that is perfect by luck cannot take over, to the power of 1.5.
            float ratio = deviation < LeastDeviation ? 0 : 1e-3f + between[i] / (1.1f * scale[i] - between[i]);
            (scale[i], weight[i]) = (ratio > 0 ? 1 / deviation : 0, MathF.Sqrt(shares[i] * ratio * MathF.Sqrt(ratio)));
        }

        TensorPrimitives.Divide(weight, Math.Max(TensorPrimitives.Norm(weight), 1e-20f), weight);
        return new Scaling(mean, scale, StandardLimit, weight);
    }

    public float[] Apply(float[] features)
    {
        float[] scaled = GC.AllocateUninitializedArray<float>(features.Length);
        TensorPrimitives.Subtract(features, centre, scaled);
        TensorPrimitives.Multiply(scaled, scale, scaled);
        TensorPrimitives.Clamp(scaled, -limit, limit, scaled);
        TensorPrimitives.Multiply(scaled, weight, scaled);
        return scaled;
    }

    private static float[] Mean(float[][] samples, int width)
    {
        float[] mean = new float[width];
        Array.ForEach(samples, sample => TensorPrimitives.Add(mean, sample, mean));
        TensorPrimitives.Divide(mean, samples.Length, mean);
        return mean;
    }
}
