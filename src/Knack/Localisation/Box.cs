using System.Numerics;

namespace Knack;

/// <summary>A box on the table, in metres and in the frame of the cloud that it was found in.</summary>
public sealed record Box
{
    /// <summary>The middle of its volume.</summary>
    public required Vector3 Centre { get; init; }

    /// <summary>The long side of its footprint.</summary>
    public required double Length { get; init; }

    /// <summary>The short side of its footprint.</summary>
    public required double Width { get; init; }

    /// <summary>From its bottom to its top.</summary>
    public required double Height { get; init; }

    /// <summary>How far its bottom is above the table: 0, unless it stands on a larger box.</summary>
    public double Elevation { get; init; }

    /// <summary>
    /// The turn of the long side about <see cref="Up"/>, anticlockwise seen from above, in radians from −π/2 to π/2. It is
    /// counted from the cloud's x axis as projected onto the table; from its y axis if x is within 25° of the vertical.
    /// </summary>
    public required double Yaw { get; init; }

    /// <summary>The unit vector along the long side.</summary>
    public required Vector3 LongAxis { get; init; }

    /// <summary>The table's unit normal.</summary>
    public required Vector3 Up { get; init; }
}
