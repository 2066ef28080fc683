namespace Knack;

/// <summary>A path for the robot to follow, with the columns of the demonstrations that it was taught from.</summary>
public sealed class Trajectory : TimeSeries
{
    /// <summary>Takes over the arrays; <paramref name="values"/> holds one row after the other.</summary>
    internal Trajectory(IReadOnlyList<string> channels, double[] time, double[] values)
        : base(channels, time, values)
    {
    }
}
