namespace Knack.Tabletop;

/// <summary>
/// A depth camera above the table. The hands and the furniture are filtered out of its image.
/// Objects are located in its noisy point cloud as they would be in a real one.
/// </summary>
internal sealed class DepthCamera(IReadOnlyList<Thing> things, Random random)
{
    private const int Columns = 112;

    /// <summary>The image is usually cropped in front of the shelf. Whole, it reaches past the shelf's back wall.</summary>
    private const int CroppedRows = 88, AllRows = 128;

    /// <summary>The distance between neighbouring rays at the table, and the standard deviation of a depth, in metres.</summary>
    private const float Pitch = 0.006f, Noise = 0.0007f;

    private static readonly Vector3 Eye = new(-0.02f, 0, 1), Corner = new(-0.38f, -0.25f, 0);

    /// <summary>The box that reaches highest between the furniture, or null if the table is bare.</summary>
    public Sighting? Look() => Locate(Capture(CroppedRows));

    /// <summary>The same with the shelf in view. A box's height then includes the board that it lies on.</summary>
    public Sighting? LookAtShelfToo() => Locate(Capture(AllRows));

    private static Sighting? Locate(PointCloud cloud)
    {
        if (cloud.Points.IsEmpty || BoxLocator.Locate(cloud).MaxBy(box => box.Elevation + box.Height) is not { } box)
        {
            return null;
        }

        float yaw = float.RadiansToDegrees((float)box.Yaw), height = (float)(box.Elevation + box.Height);
        (float length, float width) = ((float)box.Length, (float)box.Width);
        Vector3 size = MathF.Abs(yaw) <= 45 ? new(length, width, height) : new(width, length, height);
        return new Sighting(box.Centre with { Z = 0 }, MathF.IEEERemainder(yaw, 90), size);
    }

    private PointCloud Capture(int rows)
    {
        // How far each ray gets, as a share of its way to the table.
        float[] depths = new float[Columns * rows];
        Array.Fill(depths, 1);
        foreach (Cuboid cuboid in things.SelectMany(thing => thing.Bodies).SelectMany(body => body.Cuboids))
        {
            Draw(cuboid, depths);
        }

        return new PointCloud(
            from pixel in Window(depths)
            let depth = depths[pixel] + (Noise * (float)random.Gaussian())
            select Eye + (Ray(pixel % Columns, pixel / Columns) * depth),
            Eye);
    }

    /// <summary>
    /// The pixels of a rectangle around all that differs from the bare table. Locating is several times faster in it.
    /// </summary>
    private static IEnumerable<int> Window(float[] depths)
    {
        const int Margin = 10;
        int rows = depths.Length / Columns;
        (int left, int right, int near, int far) = (Columns, -Margin - 1, rows, -Margin - 1);
        for (int pixel = 0; pixel < depths.Length; pixel++)
        {
            if (depths[pixel] < 1)
            {
                (int row, int column) = Math.DivRem(pixel, Columns);
                (left, right, near, far) = (Math.Min(left, column), Math.Max(right, column), Math.Min(near, row), row);
            }
        }

        for (int row = Math.Max(0, near - Margin); row < Math.Min(rows, far + Margin + 1); row++)
        {
            for (int column = Math.Max(0, left - Margin); column < Math.Min(Columns, right + Margin + 1); column++)
            {
                yield return (row * Columns) + column;
            }
        }
    }

    private static Vector3 Ray(int column, int row) => Corner + (new Vector3(column, row, 0) * Pitch) - Eye;

    /// <summary>Cuts the rays that pass near the cuboid with its three pairs of parallel faces.</summary>
    private static void Draw(Cuboid cuboid, float[] depths)
    {
        Quaternion inverse = Quaternion.Conjugate(cuboid.Orientation);
        Vector3 eye = Vector3.Transform(Eye - cuboid.Centre, inverse), half = cuboid.Size / 2;
        Vector3 margin = cuboid.Extent + new Vector3(cuboid.Centre.Z + cuboid.Extent.Z) / 2;
        Vector3 first = (cuboid.Centre - margin - Corner) / Pitch, last = (cuboid.Centre + margin - Corner) / Pitch;
        for (int row = Math.Max(0, (int)first.Y); row < Math.Min(depths.Length / Columns, last.Y); row++)
        {
            for (int column = Math.Max(0, (int)first.X); column < Math.Min(Columns, last.X); column++)
            {
                Vector3 ray = Vector3.Transform(Ray(column, row), inverse), low = (-half - eye) / ray, high = (half - eye) / ray;
                Vector3 entries = Vector3.MinNative(low, high), exits = Vector3.MaxNative(low, high);
                float entry = MathF.Max(entries.X, MathF.Max(entries.Y, entries.Z));
                if (entry > 0 && entry < MathF.Min(exits.X, MathF.Min(exits.Y, exits.Z)))
                {
                    depths[(row * Columns) + column] = MathF.Min(entry, depths[(row * Columns) + column]);
                }
            }
        }
    }
}
