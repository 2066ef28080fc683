using MathNet.Numerics.Distributions;

namespace Knack.Bench.Cells;

/// <summary>The distributions that cells draw their laws and their luck from.</summary>
internal static class Draws
{
    public static double Uniform(this Random random, double low, double high) => low + (high - low) * random.NextDouble();

    public static double Gauss(this Random random, double mean, double deviation) => Normal.Sample(random, mean, deviation);

    public static double Exponential(this Random random, double mean) => -mean * Math.Log(1 - random.NextDouble());

    /// <summary>True with this probability.</summary>
    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    /// <summary>One of the options, all equally likely. Repeat an option to make it likelier.</summary>
    public static T OneOf<T>(this Random random, params ReadOnlySpan<T> options) => options[random.Next(options.Length)];

    /// <summary>Either -1 or 1.</summary>
    public static int Sign(this Random random) => random.OneOf(-1, 1);
}
