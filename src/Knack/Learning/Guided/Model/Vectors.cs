using System.Runtime.Intrinsics;

namespace Knack.Guided;

/// <summary>Arithmetic on short vectors, summed in an order that does not depend on the processor's vector width.</summary>
internal static class Vectors
{
    /// <summary>No hypothesis falls below this share of the best one, so that none is lost to underflow.</summary>
    public const double Floor = 1e-40;

    private const int Lanes = 4;

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Vector256<double> lanes = default;
        int i = 0;
        for (; i + Lanes <= left.Length; i += Lanes)
        {
            lanes += Vector256.Create(left[i..]) * Vector256.Create(right[i..]);
        }

        double total = lanes[0] + lanes[1] + lanes[2] + lanes[3];
        for (; i < left.Length; i++)
        {
            total += left[i] * right[i];
        }

        return total;
    }

    public static double Total(ReadOnlySpan<double> values)
    {
        Vector256<double> lanes = default;
        int i = 0;
        for (; i + Lanes <= values.Length; i += Lanes)
        {
            lanes += Vector256.Create(values[i..]);
        }

        double total = lanes[0] + lanes[1] + lanes[2] + lanes[3];
        for (; i < values.Length; i++)
        {
            total += values[i];
        }

        return total;
    }

    public static int ArgMax(ReadOnlySpan<double> values)
    {
        int best = 0;
        for (int i = 1; i < values.Length; i++)
        {
            best = values[i] > values[best] ? i : best;
        }

        return best;
    }

    public static void AddScaled(Span<double> sum, ReadOnlySpan<double> values, double factor)
    {
        int i = 0;
        for (; i + Lanes <= values.Length; i += Lanes)
        {
            (Vector256.Create<double>(sum[i..]) + factor * Vector256.Create(values[i..])).CopyTo(sum[i..]);
        }

        for (; i < values.Length; i++)
        {
            sum[i] += factor * values[i];
        }
    }

    public static double[] Scale(double[] values, double factor)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] *= factor;
        }

        return values;
    }

    /// <summary>Scales in place to a sum of 1, unless all are zero.</summary>
    public static double[] Normalise(double[] values) =>
        Total(values) is > 0 and double total ? Scale(values, 1 / total) : values;

    /// <summary>Multiplies by a factor, or with a negative sign divides by it, and scales the largest entry to 1.</summary>
    public static void Weigh(Span<double> likelihood, double[] factor, int sign)
    {
        double largest = 0;
        for (int i = 0; i < likelihood.Length; i++)
        {
            likelihood[i] = sign > 0 ? likelihood[i] * factor[i] : likelihood[i] / factor[i];
            largest = likelihood[i] > largest ? likelihood[i] : largest;
        }

        double scale = 1 / largest;
        for (int i = 0; i < likelihood.Length; i++)
        {
            double scaled = likelihood[i] * scale;
            likelihood[i] = scaled > Floor ? scaled : Floor;
        }
    }

    /// <summary>Bayes' rule.</summary>
    public static double[] Posterior(double[] prior, double[] likelihood)
    {
        double[] posterior = new double[prior.Length];
        for (int i = 0; i < posterior.Length; i++)
        {
            posterior[i] = prior[i] * likelihood[i];
        }

        return Normalise(posterior);
    }

    public static double[] Filled(int length, double value)
    {
        double[] values = new double[length];
        Array.Fill(values, value);
        return values;
    }
}
