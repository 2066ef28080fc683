using Knack.Motion;

namespace Knack.Poses;

/// <summary>Where one frame lies in another.</summary>
/// <param name="Position">Its origin, as a quaternion without a real part.</param>
/// <param name="Orientation">Its orientation, of length 1.</param>
internal readonly record struct Placement(Rotation Position, Rotation Orientation)
{
    public static Placement Identity { get; } = new(default, new(1, 0, 0, 0));

    public Placement Inverse => new(Orientation.Inverse.Apply(Position) * -1, Orientation.Inverse);

    public MeasuredPose AsPose =>
        new(Position.X, Position.Y, Position.Z, Orientation.X, Orientation.Y, Orientation.Z, Orientation.W);

    /// <summary>Where a frame lies that is placed by <paramref name="inner"/> within <paramref name="outer"/>.</summary>
    public static Placement operator *(Placement outer, Placement inner)
    {
        Rotation offset = outer.Orientation.Apply(inner.Position);
        Rotation origin = outer.Position;
        return new(new(0, origin.X + offset.X, origin.Y + offset.Y, origin.Z + offset.Z), outer.Orientation * inner.Orientation);
    }

    /// <summary>Null if the pose is missing or not finite, or if its quaternion is not of about unit length.</summary>
    public static Placement? Of(MeasuredPose? given)
    {
        if (given is not { IsFinite: true } pose)
        {
            return null;
        }

        TaughtOrientation orientation = new(pose.Qx, pose.Qy, pose.Qz, pose.Qw);
        return orientation.IsUnit ? new(new(0, pose.X, pose.Y, pose.Z), orientation.Rotation) : null;
    }
}
