namespace Knack.Common;

/// <summary>The numbers origin + k × step. Each comes out as it would be written, so three steps of 0.1 give 0.3.</summary>
internal static class Grid
{
    /// <summary>A number within this share of a step from the grid is on it.</summary>
    public const double Slack = 1e-9;

    /// <summary>The digits that are kept below a step's first, and the most that .NET rounds to.</summary>
    private const int FurtherDigits = 9, MostDigits = 15;

    /// <summary>Halfway between two, it is the higher one.</summary>
    public static double Nearest(double value, double origin, double step) =>
        At(Math.Floor((value - origin) / step + 0.5), origin, step);

    public static double AtOrBelow(double value, double origin, double step) =>
        At(Math.Floor((value - origin) / step + Slack), origin, step);

    public static double AtOrAbove(double value, double origin, double step) =>
        At(Math.Ceiling((value - origin) / step - Slack), origin, step);

    public static bool Holds(double value, double origin, double step) =>
        Math.Abs(Nearest(value, origin, step) - value) <= Slack * step;

    /// <summary>The decimals to which its numbers beyond the origin are rounded, or null if the step is too fine.</summary>
    public static int? DecimalsFor(double step) =>
        Math.Max(0, FurtherDigits - (int)Math.Floor(Math.Log10(step))) is <= MostDigits and int digits ? digits : null;

    private static double At(double steps, double origin, double step)
    {
        double exact = origin + steps * step;
        return steps != 0 && DecimalsFor(step) is { } digits ? Math.Round(exact, digits) + 0.0 : exact;
    }
}
