using Knack.Motion;

namespace Knack.Poses;

/// <summary>Arithmetic on axes. A vector is a quaternion without a real part.</summary>
internal static class Axes
{
    public static IReadOnlyList<PoseAxis> All { get; } = Enum.GetValues<PoseAxis>();

    /// <summary>The following axis in the cycle x, y, z.</summary>
    public static PoseAxis Next(this PoseAxis axis) => All[((int)axis + 1) % All.Count];

    public static PoseAxis Third(PoseAxis one, PoseAxis other) => one.Next() == other ? other.Next() : one.Next();

    public static string Letter(this PoseAxis axis) => PoseMeasure.Parts[(int)axis];

    public static Rotation Vector(this PoseAxis axis) => axis switch
    {
        PoseAxis.X => new(0, 1, 0, 0),
        PoseAxis.Y => new(0, 0, 1, 0),
        _ => new(0, 0, 0, 1),
    };

    /// <summary>The turn about an axis by so many degrees.</summary>
    public static Rotation Turn(this PoseAxis axis, double degrees)
    {
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(degrees) / 2);
        return (axis.Vector() * sine) with { W = cosine };
    }

    public static double Along(this Rotation vector, PoseAxis axis) => vector.Dot(axis.Vector());

    /// <summary>Turns a vector.</summary>
    public static Rotation Apply(this Rotation rotation, Rotation vector) =>
        (rotation * vector * rotation.Inverse) with { W = 0 };

    public static double Degrees(double sine, double cosine) => double.RadiansToDegrees(Math.Atan2(sine, cosine));
}
