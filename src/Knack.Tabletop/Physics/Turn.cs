namespace Knack.Tabletop;

/// <summary>Rotations about the axes, by degrees, anticlockwise.</summary>
internal static class Turn
{
    public static Quaternion AboutX(float degrees) => Quaternion.CreateFromAxisAngle(Vector3.UnitX, float.DegreesToRadians(degrees));

    public static Quaternion AboutY(float degrees) => Quaternion.CreateFromAxisAngle(Vector3.UnitY, float.DegreesToRadians(degrees));

    public static Quaternion AboutZ(float degrees) => Quaternion.CreateFromAxisAngle(Vector3.UnitZ, float.DegreesToRadians(degrees));

    /// <summary>The angle of the shortest rotation from one orientation to another.</summary>
    public static float Between(Quaternion from, Quaternion to) =>
        float.RadiansToDegrees(2 * MathF.Acos(MathF.Min(1, MathF.Abs(Quaternion.Dot(from, to)))));
}
