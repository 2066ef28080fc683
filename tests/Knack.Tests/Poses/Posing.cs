using System.Numerics;
using Knack.Haptics;

namespace Knack.Tests.Poses;

/// <summary>Makes poses with System.Numerics, which shares no code with Knack's own arithmetic.</summary>
internal static class Posing
{
    public static Quaternion About(Vector3 axis, double degrees) =>
        Quaternion.CreateFromAxisAngle(axis, (float)double.DegreesToRadians(degrees));

    public static Quaternion Yaw(double degrees) => About(Vector3.UnitZ, degrees);

    public static Quaternion Pitch(double degrees) => About(Vector3.UnitY, degrees);

    public static Quaternion Roll(double degrees) => About(Vector3.UnitX, degrees);

    public static Quaternion AnyOrientation(Random random) =>
        Yaw(Between(random, -180, 180)) * Pitch(Between(random, -90, 90)) * Roll(Between(random, -180, 180));

    public static double Between(Random random, double min, double max) => double.Lerp(min, max, random.NextDouble());

    public static MeasuredPose At(Quaternion q, Vector3 position = default) =>
        new(position.X, position.Y, position.Z, q.X, q.Y, q.Z, q.W);

    public static TaughtOrientation Taught(Quaternion q) => new(q.X, q.Y, q.Z, q.W);

    public static Sensation Answer(params (string Name, MeasuredPose? Pose)[] poses) => new(poses.ToDictionary());

    public static Sense SenseOf(params PoseMeasure[] poses) => new(new("camera") { Poses = poses }, []);

    /// <summary>The numbers of a lone pose.</summary>
    public static IReadOnlyDictionary<string, double> Read(PoseMeasure pose, Quaternion q) =>
        SenseOf(pose).Read(Answer((pose.Name, At(q)))).Measures;

    public static void AssertAngle(double expected, double actual, double period = 360) =>
        Assert.Equal(0, Math.IEEERemainder(actual - expected, period), tolerance: 0.01);
}
