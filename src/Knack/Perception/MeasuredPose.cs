namespace Knack;

/// <summary>A position, in any unit, and an orientation as a quaternion, which may have either sign.</summary>
/// <param name="X">The position along x.</param>
/// <param name="Y">The position along y.</param>
/// <param name="Z">The position along z.</param>
/// <param name="Qx">The quaternion's x.</param>
/// <param name="Qy">The quaternion's y.</param>
/// <param name="Qz">The quaternion's z.</param>
/// <param name="Qw">The quaternion's real part.</param>
public readonly record struct MeasuredPose(double X, double Y, double Z, double Qx, double Qy, double Qz, double Qw);
