using Jitter2.LinearMath;

namespace Knack.Tabletop;

/// <summary>
/// The engine's tolerances suit bodies about one unit long, so it works in centimetres. All else is in SI units.
/// </summary>
internal static class Units
{
    public const float PerMetre = 100;

    public static JVector ToEngine(this Vector3 metres) => new(metres.X * PerMetre, metres.Y * PerMetre, metres.Z * PerMetre);

    public static JQuaternion ToEngine(this Quaternion q) => new(q.X, q.Y, q.Z, q.W);

    public static Vector3 FromEngine(this JVector centimetres) =>
        new Vector3(centimetres.X, centimetres.Y, centimetres.Z) / PerMetre;

    public static Quaternion FromEngine(this JQuaternion q) => new(q.X, q.Y, q.Z, q.W);
}
