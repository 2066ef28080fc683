namespace Knack.Bench.Cells;

/// <summary>The errors of a sensing action that names states.</summary>
internal static class Misreading
{
    /// <summary>The true state, or with this probability any other of so many states.</summary>
    public static int Misread(this Random random, int state, int count, double probability) =>
        random.Chance(probability) ? (state + random.Next(1, count)) % count : state;
}
