namespace Knack.Tabletop;

/// <summary>
/// A cuboid, of which everything on the tabletop is built. Metres; x runs right, y away from the robot and z up.
/// </summary>
internal readonly record struct Cuboid(Material Material, Vector3 Centre, Vector3 Size, Quaternion Orientation)
{
    public Cuboid(Material material, Vector3 centre, Vector3 size)
        : this(material, centre, size, Quaternion.Identity)
    {
    }

    /// <summary>Half the size of the smallest upright box around it.</summary>
    public Vector3 Extent => Vector3.Abs(HalfEdge(0)) + Vector3.Abs(HalfEdge(1)) + Vector3.Abs(HalfEdge(2));

    public static Cuboid Between(Material material, Vector3 low, Vector3 high) => new(material, (low + high) / 2, high - low);

    /// <summary>The direction of its own x, y or z axis.</summary>
    public Vector3 Axis(int axis) => Vector3.Transform(Vector3.Zero.WithElement(axis, 1), Orientation);

    public Vector3 HalfEdge(int axis) => Axis(axis) * (Size[axis] / 2);

    /// <summary>Where it is when the frame that it is given in has this pose.</summary>
    public Cuboid At(Vector3 position, Quaternion orientation) =>
        this with { Centre = position + Vector3.Transform(Centre, orientation), Orientation = orientation * Orientation };
}

/// <summary>What a cuboid looks like. Replays store these numbers.</summary>
internal enum Material : byte
{
    Table = 0,
    Shelf = 1,
    Bin = 2,
    Cover = 3,
    Pages = 4,
    Spine = 5,
    Box = 6,
    Carton = 7,
    Lid = 8,
    Finger = 9,
    Palm = 10,
}
