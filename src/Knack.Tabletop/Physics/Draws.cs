namespace Knack.Tabletop;

internal static class Draws
{
    public static float Between(this Random random, float low, float high) => float.Lerp(low, high, (float)random.NextDouble());

    public static float Within(this Random random, float limit) => random.Between(-limit, limit);

    /// <summary>A standard normal number, by Box and Muller.</summary>
    public static double Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
