namespace Knack.Common;

/// <summary>The numbers origin + k × step. Each comes out as it would be written, so three steps of 0.1 give 0.3.</summary>
internal static class Grid
{
    /// <summary>A number within this share of a step from the grid is on it.</summary>
    private const double Slack = 1e-9;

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

    private static double At(double steps, double origin, double step)
    {
        int digits = Math.Max(0, FurtherDigits - (int)Math.Floor(Math.Log10(step)));
        double exact = origin + steps * step;
        return steps == 0 || digits > MostDigits ? exact : Math.Round(exact, digits) + 0.0;
    }
}
