using System.Globalization;

namespace Knack.Learning.Guided.Model;

/// <summary>Keeps a policy's numbers short, so that what is printed is what is run.</summary>
internal static class Rounding
{
    /// <summary>A range keeps at least so many steps, which is finer than the tuner's.</summary>
    private const double FewestSteps = 300;

    /// <summary>To four significant digits.</summary>
    public static double Round(double value) => ToDigits(value, "G4");

    /// <summary>To a power of ten that is about a thousandth of a range.</summary>
    public static double Round(double value, double span)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(span / FewestSteps)));
        return unit > 0 ? Clean(Math.Round(value / unit) * unit) : Round(value);
    }

    /// <summary>Without the last digits, which arithmetic on short numbers leaves behind.</summary>
    public static double Clean(double value) => ToDigits(value, "G12");

    /// <summary>Adding zero turns −0 into 0.</summary>
    private static double ToDigits(double value, string format) =>
        double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0;
}
