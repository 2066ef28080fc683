using System.Numerics.Tensors;

namespace Knack;

/// <summary>An SVM kernel: the dot product, or with a <paramref name="Gamma"/> the RBF kernel exp(−γ |a − b|²).</summary>
internal readonly record struct Kernel(double? Gamma)
{
    private const int Block = 16;

    public static Kernel Linear => default;

    public float Between(ReadOnlySpan<float> a, ReadOnlySpan<float> b) => Gamma is { } gamma
        ? (float)Math.Exp(-gamma * Math.Pow(TensorPrimitives.Distance(a, b), 2))
        : TensorPrimitives.Dot(a, b);

    /// <summary>The values between all pairs, worked out in blocks of rows that stay in the cache.</summary>
    public float[][] Gram(float[][] samples)
    {
        Kernel kernel = this;
        float[][] gram = [.. samples.Select(_ => new float[samples.Length])];
        Cores.For((samples.Length + Block - 1) / Block, block =>
        {
            int end = Math.Min(samples.Length, (block + 1) * Block);
            for (int j = 0; j < end; j++)
            {
                for (int i = Math.Max(j, block * Block); i < end; i++)
                {
                    gram[i][j] = gram[j][i] = kernel.Between(samples[i], samples[j]);
                }
            }
        });
        return gram;
    }
}
