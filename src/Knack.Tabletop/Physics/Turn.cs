namespace Knack.Tabletop;

/// <summary>Rotations about the axes, by degrees, anticlockwise.</summary>
internal static class Turn
{
    public static Quaternion AboutX(float degrees) => About(Vector3.UnitX, degrees);

    public static Quaternion AboutY(float degrees) => About(Vector3.UnitY, degrees);

    public static Quaternion AboutZ(float degrees) => About(Vector3.UnitZ, degrees);

    public static Quaternion About(Vector3 axis, float degrees) =>
        Quaternion.CreateFromAxisAngle(axis, float.DegreesToRadians(degrees));

    /// <summary>The angle of the shortest rotation from one orientation to another.</summary>
    public static float Between(Quaternion from, Quaternion to) =>
        float.RadiansToDegrees(2 * MathF.Acos(MathF.Min(1, MathF.Abs(Quaternion.Dot(from, to)))));
}
