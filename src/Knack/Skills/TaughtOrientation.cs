using System.Globalization;
using Knack.Motion;

namespace Knack;

/// <summary>The orientation from which a pose's turns are counted, as a quaternion of either sign.</summary>
/// <param name="Qx">The quaternion's x.</param>
/// <param name="Qy">The quaternion's y.</param>
/// <param name="Qz">The quaternion's z.</param>
/// <param name="Qw">The quaternion's real part.</param>
public readonly record struct TaughtOrientation(double Qx, double Qy, double Qz, double Qw)
{
    /// <summary>So many decimals are exact to 0.0001°, and few enough to copy into a project file.</summary>
    private const int Decimals = 6;

    /// <summary>A quaternion's length may be so far from 1. Two decimals leave it within 0.01.</summary>
    private const double LengthSlack = 0.05;

    internal Rotation Rotation => Given.Unit;

    internal bool IsUnit => Math.Abs(Given.Norm - 1) <= LengthSlack;

    private Rotation Given => new(Qw, Qx, Qy, Qz);

    /// <summary>As the key <c>taught</c> takes it.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"[{Qx:0.######}, {Qy:0.######}, {Qz:0.######}, {Qw:0.######}]");

    /// <summary>The same for either sign, and the same again when its text is read back.</summary>
    internal static TaughtOrientation Of(Rotation rotation)
    {
        int sign = Math.Sign(new[] { rotation.W, rotation.X, rotation.Y, rotation.Z }.MaxBy(Math.Abs));
        double Rounded(double part) => Math.Round(sign * part, Decimals) + 0.0;
        return new(Rounded(rotation.X), Rounded(rotation.Y), Rounded(rotation.Z), Rounded(rotation.W));
    }
}
