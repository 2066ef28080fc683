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
        (Vector<float> sums, int i) = (Vector<float>.Zero, 0);
        for (; i <= a.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<float> difference = new Vector<float>(a, i) - new Vector<float>(b, i);
            Vector<float> square = difference * difference * new Vector<float>(precision, i);
            sums += new Vector<float>(weights, i) * Vector.MinNative(square, new Vector<float>(LargestSquare));
        }

        float sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += weights[i] * Math.Min((a[i] - b[i]) * (a[i] - b[i]) * precision[i], LargestSquare);
        }

        return sum;
    }
}
