using System.Numerics;

namespace Knack;

/// <summary>Points that a depth camera saw, in metres and in any one frame. Instances never change.</summary>
public sealed class PointCloud
{
    private readonly Vector3[] points;

    /// <summary>Copies the points, leaving out those that are not finite or lie at the viewpoint: both mean "no depth".</summary>
    /// <param name="points">The points, in any order.</param>
    /// <param name="viewpoint">Where the camera was. The default, the origin, suits a cloud in the camera's own frame.</param>
    public PointCloud(IEnumerable<Vector3> points, Vector3 viewpoint = default)
    {
        this.points = [.. points.Where(point => float.IsFinite(point.LengthSquared()) && point != viewpoint)];
        Viewpoint = viewpoint;
    }

    /// <summary>The points that have a depth.</summary>
    public ReadOnlySpan<Vector3> Points => points;

    /// <summary>Where the camera was.</summary>
    public Vector3 Viewpoint { get; }

    /// <summary>The file that it was read from, for messages.</summary>
    public string? Source { get; init; }
}
