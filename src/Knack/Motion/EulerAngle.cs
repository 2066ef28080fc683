namespace Knack;

/// <summary>Loggers wrap an Euler angle round at half a turn. A motion that followed such a jump would spin the wrist.</summary>
internal static class EulerAngle
{
    /// <summary>What is left of a step, as a share of a turn, if it is to pass for a wrap.</summary>
    private const double LargestRest = 0.08;

    /// <summary>A whole turn in the unit of these values: degrees if radians cannot be meant.</summary>
    public static double Turn(IEnumerable<double> values) =>
        values.Any(value => Math.Abs(value) > 1.1 * Math.Tau) ? 360 : Math.Tau;

    /// <summary>The angle less the whole turns that part it from a nearly equal one; otherwise, as it is.</summary>
    public static double Beside(double angle, double other, double turn) =>
        Math.IEEERemainder(angle - other, turn) is var rest && Math.Abs(rest) < LargestRest * turn
            && Math.Abs(angle - other) > turn / 2
            ? other + rest
            : angle;
}
