using Knack.Motion;
using MathNet.Numerics.Distributions;

namespace Knack.Robots;

/// <summary>One pose in a sensing action's answer. Its quaternion comes with either sign, as a real tracker's may.</summary>
/// <param name="Name">Its name in the answer.</param>
/// <param name="Parts">The true values of the <see cref="PartNames"/>.</param>
internal sealed record PoseGauge(string Name, IReadOnlyList<Quantity> Parts)
{
    /// <summary>The angles are in degrees, and turn about the fixed x, y and z in this order.</summary>
    public static IReadOnlyList<string> PartNames { get; } = ["x", "y", "z", "roll", "pitch", "yaw"];

    /// <summary>The standard deviation that is added along each axis.</summary>
    public double Noise { get; init; }

    /// <summary>The standard deviation of a further turn about each axis, in degrees.</summary>
    public double AngleNoise { get; init; }

    /// <summary>The chance that it cannot be measured.</summary>
    public double Dropout { get; init; }

    public MeasuredPose? Read(Func<Quantity, double> valueOf, Random random)
    {
        if (random.NextDouble() < Dropout)
        {
            return null;
        }

        double[] position = [.. Parts.Take(3).Select(part => valueOf(part) + Normal.Sample(random, 0, Noise))];
        double[] angles = [.. Parts.Skip(3).Select(part => double.DegreesToRadians(valueOf(part)))];
        Rotation exact = Rotation.Of(0, 0, angles[2]) * Rotation.Of(0, angles[1], 0) * Rotation.Of(angles[0], 0, 0);
        Rotation error = Rotation.Of(AngleError(), AngleError(), AngleError());
        Rotation given = error * exact * (random.Next(2) == 0 ? 1 : -1);
        return new(position[0], position[1], position[2], given.X, given.Y, given.Z, given.W);

        double AngleError() => double.DegreesToRadians(Normal.Sample(random, 0, AngleNoise));
    }
}
