namespace Knack.Guided;

/// <summary>
/// A product of factors over some hypotheses, from which any factor can be divided out again. Each entry has an exponent of its
/// own, so that a hypothesis which has sunk below what a double can hold does not come back when a factor is taken out.
/// </summary>
internal sealed class Likelihood(int hypotheses)
{
    private const double Rung = 1e-100;

    /// <summary>Entry i is mantissas[i] × Rung ^ depths[i].</summary>
    private readonly double[] mantissas = Vectors.Filled(hypotheses, 1);
    private readonly int[] depths = new int[hypotheses];

    /// <summary>The entries, scaled so that the largest is 1, and none below <see cref="Vectors.Floor"/>.</summary>
    public double[] Values { get; } = Vectors.Filled(hypotheses, 1);

    /// <summary>Multiplies by a factor, or with a negative sign divides it out again.</summary>
    public void Weigh(double[] factor, int sign)
    {
        double largest = 0;
        for (int i = 0; i < mantissas.Length; i++)
        {
            mantissas[i] = sign > 0 ? mantissas[i] * factor[i] : mantissas[i] / factor[i];
            largest = depths[i] == 0 && mantissas[i] > largest ? mantissas[i] : largest;
        }

        double scale = 1 / largest;
        for (int i = 0; i < mantissas.Length; i++)
        {
            double scaled = mantissas[i] * scale;
            (mantissas[i], depths[i]) = scaled < Rung ? (scaled / Rung, depths[i] + 1)
                : scaled > 1 && depths[i] > 0 ? (scaled * Rung, depths[i] - 1)
                : (scaled, depths[i]);
            Values[i] = depths[i] == 0 && mantissas[i] > Vectors.Floor ? mantissas[i] : Vectors.Floor;
        }
    }

    public Likelihood Copy()
    {
        Likelihood copy = new(hypotheses);
        mantissas.CopyTo(copy.mantissas, 0);
        depths.CopyTo(copy.depths, 0);
        Values.CopyTo(copy.Values, 0);
        return copy;
    }
}
