using System.Numerics;
using Knack.Common;

namespace Knack.Bench.Cells;

/// <summary>Arithmetic that the laws and experts of many cells need. Angles are in degrees.</summary>
internal static class CellMath
{
    private const int Halvings = 30;

    /// <summary>The equivalent of an angle that is nearest to zero.</summary>
    public static double Wrap(double angle, double period = 360) => Period.Wrap(angle, period);

    public static double Sin(double degrees) => Math.Sin(double.DegreesToRadians(degrees));

    public static double Cos(double degrees) => Math.Cos(double.DegreesToRadians(degrees));

    public static double Square(double value) => value * value;

    /// <summary>The factor that turns a point of the plane anticlockwise about the origin.</summary>
    public static Complex Turned(double degrees) => new(Cos(degrees), Sin(degrees));

    /// <summary>Where a rising function takes the wanted value, or the nearer end of the range if it never does.</summary>
    public static double Inverse(Func<double, double> rising, double wanted, double low, double high)
    {
        for (int i = 0; i < Halvings; i++)
        {
            double middle = (low + high) / 2;
            if (rising(middle) < wanted)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
