namespace Knack;

/// <summary>A position, in any unit, and an orientation as a quaternion, which may have either sign.</summary>
/// <param name="X">The position along x.</param>
/// <param name="Y">The position along y.</param>
/// <param name="Z">The position along z.</param>
/// <param name="Qx">The quaternion's x.</param>
/// <param name="Qy">The quaternion's y.</param>
/// <param name="Qz">The quaternion's z.</param>
/// <param name="Qw">The quaternion's real part.</param>
public readonly record struct MeasuredPose(double X, double Y, double Z, double Qx, double Qy, double Qz, double Qw)
{
    /// <summary>The numbers in the order of the protocol.</summary>
    internal double[] Numbers => [X, Y, Z, Qx, Qy, Qz, Qw];

    internal bool IsFinite => Array.TrueForAll(Numbers, double.IsFinite);

    /// <summary>The pose of seven numbers in that order, or null if there are more or fewer.</summary>
    internal static MeasuredPose? Of(IReadOnlyList<double> numbers) =>
        numbers is [var x, var y, var z, var qx, var qy, var qz, var qw] ? new(x, y, z, qx, qy, qz, qw) : null;
}
