using System.Globalization;
using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>Writes a taught motion as a <c>trajectory_msgs/JointTrajectory</c>.</summary>
internal static class TrajectoryMessage
{
    public const string Type = "trajectory_msgs/JointTrajectory";

    /// <summary>The header is left out: a stamp of zero means "start now".</summary>
    public static JsonObject Of(Trajectory trajectory, bool ros2, MotionPlan? plan)
    {
        (string seconds, string nanoseconds) = ros2 ? ("sec", "nanosec") : ("secs", "nsecs");
        JsonArray points = [];
        for (int row = 0; row < trajectory.Length; row++)
        {
            double time = SecondsTo(row, trajectory, plan);
            (long whole, long rest) = Math.DivRem((long)Math.Round(time * 1e9), 1_000_000_000);
            JsonObject point = new()
            {
                ["positions"] = new JsonArray([.. trajectory.Row(row).ToArray().Select(Float)]),
                ["time_from_start"] = new JsonObject { [seconds] = whole, [nanoseconds] = rest },
            };
            if (plan is { SendsVelocities: true })
            {
                IEnumerable<int> joints = Enumerable.Range(0, trajectory.Channels.Count);
                point["velocities"] = new JsonArray([.. joints.Select(joint => Float(Velocity(trajectory, row, joint)))]);
            }

            points.Add(point);
        }

        return new()
        {
            ["joint_names"] = new JsonArray(
                [.. trajectory.Channels.Select(name => JsonValue.Create(plan?.Joints.GetValueOrDefault(name) ?? name))]),
            ["points"] = points,
        };
    }

    /// <summary>When the arm is to reach a row, from the moment that the message is sent.</summary>
    public static double SecondsTo(int row, Trajectory trajectory, MotionPlan? plan) =>
        (plan?.LeadIn ?? MotionPlan.UsualLeadIn).TotalSeconds + trajectory.Time[row] - trajectory.Time[0];

    /// <summary>A number that Python reads as a float. Some bridges refuse a whole number in its place.</summary>
    public static JsonNode Float(double value) =>
        JsonNode.Parse(value.ToString(double.IsInteger(value) ? "0.0" : "R", CultureInfo.InvariantCulture))!;

    /// <summary>
    /// The harmonic mean of the slopes on either side, and zero where the joint turns back. A cubic spline then stays
    /// between neighbouring points. Both ends are at rest, since ROS 2's controller refuses a last point that moves.
    /// </summary>
    private static double Velocity(Trajectory trajectory, int row, int joint)
    {
        if (row == 0 || row == trajectory.Length - 1)
        {
            return 0;
        }

        double before = SlopeFrom(row - 1);
        double after = SlopeFrom(row);
        double mean = 2 * before * after / (before + after);
        return before * after > 0 && double.IsFinite(mean) ? mean : 0;

        double SlopeFrom(int first)
        {
            double distance = trajectory.Row(first + 1)[joint] - trajectory.Row(first)[joint];
            return distance / (trajectory.Time[first + 1] - trajectory.Time[first]);
        }
    }
}
