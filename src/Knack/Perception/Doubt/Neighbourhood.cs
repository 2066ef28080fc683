using System.Numerics;
using System.Runtime.CompilerServices;

namespace Knack;

/// <summary>Measures how far features lie from the known states, in units of how much they vary within a state.</summary>
internal sealed class Neighbourhood
{
    /// <summary>The share of a feature's whole variance that is added to that within a state, to leave room for drift.</summary>
    private const float DriftShare = 0.05f;

    /// <summary>No feature counts for more than five deviations, so that a few which drifted far raise no alarm alone.</summary>
    private const float LargestSquare = 25;

    private readonly float[][] landmarks;
    private readonly float[] precision;
    private readonly float[] weights;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Neighbourhood(float[][] samples, int[] labels, float[] shares)
    {
        Variances variances = new(samples, labels);
        // A state's centre is nearest to its usual recordings; a rare kind of recording is known by its examples.
        landmarks = [.. variances.Centres, .. samples];
        (weights, precision) = (variances.Relevance(shares), new float[shares.Length]);
        for (int i = 0; i < precision.Length; i++)
        {
            precision[i] = variances.Varies(i) ? 1 / ((1 + DriftShare) * variances.Total[i] - variances.Between[i]) : 0;
        }
    }

    public double Distance(float[] features) => Math.Sqrt(landmarks.Min(landmark => SquaredDistance(features, landmark)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float SquaredDistance(float[] a, float[] b)
    {
        Span<Vector<float>> x = Lanes.Of(a), y = Lanes.Of(b), precisions = Lanes.Of(precision), shares = Lanes.Of(weights);
        Vector<float> sums = default, largest = new(LargestSquare);
        for (int i = 0; i < x.Length; i++)
        {
            sums += shares[i] * Vector.MinNative((x[i] - y[i]) * (x[i] - y[i]) * precisions[i], largest);
        }

        return Vector.Sum(sums);
    }
}
