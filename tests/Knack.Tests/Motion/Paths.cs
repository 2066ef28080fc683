namespace Knack.Tests;

/// <summary>Makes and compares paths of x, y, z, qw, qx, qy, qz, without the library's own geometry.</summary>
internal static class Paths
{
    public static readonly string[] Pose = ["x", "y", "z", "qw", "qx", "qy", "qz"];

    public static Recording Record(string[] channels, Func<double, double[]> at, double seconds = 2, int steps = 200) => new(
        channels,
        Enumerable.Range(0, steps + 1).Select(k => seconds * k / steps),
        Enumerable.Range(0, steps + 1).Select(k => at((double)k / steps)));

    /// <summary>From 0 to 1, at rest at both ends and outside them.</summary>
    public static double Ease(double s) => (1 - Math.Cos(Math.PI * Math.Clamp(s, 0, 1))) / 2;

    public static double[] AboutZ(double radians) => [Math.Cos(radians / 2), 0, 0, Math.Sin(radians / 2)];

    /// <summary>Carries something 30 cm, over an arc 15 cm high, and turns it by a radian.</summary>
    public static double[] Carry(double s) => [0.4, 0.3 * Ease(s), 0.1 + 0.15 * Math.Sin(Math.PI * Ease(s)), .. AboutZ(Ease(s))];

    public static double[][] Rows(this TimeSeries series) =>
        [.. Enumerable.Range(0, series.Length).Select(k => series.Row(k).ToArray())];

    public static double Distance(double[] a, double[] b) => double.Hypot(double.Hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);

    public static double Degrees(double[] a, double[] b)
    {
        static double Dot(double[] p, double[] q) => p[^4..].Zip(q[^4..], (x, y) => x * y).Sum();
        return double.RadiansToDegrees(2 * Math.Acos(Math.Min(1, Math.Abs(Dot(a, b)) / Math.Sqrt(Dot(a, a) * Dot(b, b)))));
    }

    public static double Rms(TimeSeries a, TimeSeries b, Func<double[], double[], double> error)
    {
        Assert.Equal(a.Length, b.Length);
        return Math.Sqrt(a.Rows().Zip(b.Rows(), error).Average(each => each * each));
    }
}
