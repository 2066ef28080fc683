using System.Numerics;

namespace Knack.Tests;

/// <summary>A solid box whose bottom's middle is at <paramref name="Foot"/>. The table's top is the plane z = 0.</summary>
internal sealed record Solid(Vector3 Foot, Vector3 Size, float Yaw = 0)
{
    public Vector3 Centre => Foot + new Vector3(0, 0, Size.Z / 2);

    /// <summary>The distance along a ray to its surface, or infinity.</summary>
    public float Hit(Vector3 from, Vector3 along)
    {
        var back = Matrix4x4.CreateRotationZ(-Yaw);
        var (origin, direction) = (Vector3.Transform(from - Centre, back), Vector3.Transform(along, back));
        var (a, b) = ((-Size / 2 - origin) / direction, (Size / 2 - origin) / direction);
        var (near, far) = (Vector3.Min(a, b), Vector3.Max(a, b));
        var enter = Math.Max(near.X, Math.Max(near.Y, near.Z));
        return enter > 0 && enter <= Math.Min(far.X, Math.Min(far.Y, far.Z)) ? enter : float.PositiveInfinity;
    }
}

/// <summary>
/// A ray-cast depth camera that looks at the middle of a table. What it is told to show is the tests' ground truth.
/// </summary>
internal sealed record Scene(params Solid[] Boxes)
{
    public static readonly Solid Floor = new(new(0, 0, -0.85f), new(6, 6, 0.1f));

    public Solid[] Room { get; init; } = [];

    public Vector2 Table { get; init; } = new(1.2f, 0.9f);

    /// <summary>Degrees above the horizon.</summary>
    public float Elevation { get; init; } = 50;

    public float Azimuth { get; init; } = -90;

    public float Roll { get; init; }

    public float Distance { get; init; } = 1;

    public int Columns { get; init; } = 200;

    /// <summary>The standard deviation of depth.</summary>
    public float Noise { get; init; } = 0.001f;

    /// <summary>The share of pixels with a wild depth.</summary>
    public double Speckle { get; init; }

    public Vector3 Eye => Distance * Vector3.Transform(
        Vector3.UnitX,
        Matrix4x4.CreateRotationY(-float.DegreesToRadians(Elevation))
            * Matrix4x4.CreateRotationZ(float.DegreesToRadians(Azimuth)));

    /// <summary>To the camera's frame: x right, y down, z ahead.</summary>
    public Matrix4x4 ToCamera =>
        Matrix4x4.CreateLookAt(Eye, Vector3.Zero, Elevation > 89 ? Vector3.UnitY : Vector3.UnitZ)
        * Matrix4x4.CreateRotationX(MathF.PI) * Matrix4x4.CreateRotationZ(float.DegreesToRadians(Roll));

    /// <summary>The points in the table's frame, not finite where a ray meets nothing.</summary>
    public IEnumerable<Vector3> Points()
    {
        Solid[] solids = [.. Boxes, .. Room, new(new(0, 0, -0.03f), new(Table, 0.03f))];
        var (random, eye, rows) = (new Random(1), Eye, Columns * 3 / 4);
        Matrix4x4.Invert(ToCamera, out var toWorld);
        for (var pixel = 0; pixel < Columns * rows; pixel++)
        {
            var ray = Vector3.TransformNormal(
                new(pixel % Columns - Columns / 2 + 0.5f, pixel / Columns - rows / 2 + 0.5f, 0.9f * Columns), toWorld);
            ray = Vector3.Normalize(ray);
            var depth =
                solids.Min(solid => solid.Hit(eye, ray)) * (random.NextDouble() < Speckle ? 0.5f + random.NextSingle() : 1);
            yield return eye + ray * (depth + Noise * (float)MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1));
        }
    }

    /// <summary>
    /// Random points on the table and on the boxes' tops and sides, each face at a density of its own, as from a scan.
    /// </summary>
    public List<Vector3> Scattered(Random random)
    {
        float Any() => random.NextSingle() - 0.5f;
        List<Vector3> points = [.. Enumerable.Range(0, 3000 << random.Next(4)).Select(_ => new Vector3(Any(), Any(), 0) * 0.9f)];
        var faces = new[] { 1, 3, 5 }[random.Next(3)];
        foreach (var box in Boxes)
        {
            var (place, count) =
                (Matrix4x4.CreateRotationZ(box.Yaw) * Matrix4x4.CreateTranslation(box.Centre), 200 << random.Next(4));
            points.AddRange(
                from face in Enumerable.Range(0, faces)
                from _ in Enumerable.Range(0, count)
                let unit = new Vector3(Any(), Any(), Any()).WithElement(face == 0 ? 2 : face % 2, face < 3 ? 0.5f : -0.5f)
                select Vector3.Transform(unit * box.Size, place));
        }

        return points.ConvertAll(point => point + Noise * 2 * new Vector3(Any() + Any(), Any() + Any(), Any() + Any()));
    }

    public PointCloud InCameraFrame()
    {
        var toCamera = ToCamera;
        return new(Points().Select(point => Vector3.Transform(point, toCamera)));
    }

    /// <summary>The greatest error in any size or centre, or infinity if the number of boxes is wrong.</summary>
    public double Error(IReadOnlyList<Box> found, Matrix4x4 frame) =>
        found.Count != Boxes.Length ? double.PositiveInfinity : Boxes.Select(solid =>
    {
        var centre = Vector3.Transform(solid.Centre, frame);
        var box = found.MinBy(each => Vector3.Distance(each.Centre, centre));
        double[] errors =
        [
            box.Length - Math.Max(solid.Size.X, solid.Size.Y), box.Width - Math.Min(solid.Size.X, solid.Size.Y),
            box.Height - solid.Size.Z, Vector3.Distance(box.Centre, centre),
        ];
        return errors.Max(Math.Abs);
    }).DefaultIfEmpty().Max();

    /// <summary>
    /// One to three boxes that do not hide each other, from any side, sometimes with a floor, a wall or speckle.
    /// </summary>
    public static Scene Random(int seed)
    {
        var random = new Random(seed);
        float Between(float low, float high) => low + (high - low) * random.NextSingle();
        var azimuth = Between(0, 360);
        var turn = Matrix4x4.CreateRotationZ(float.DegreesToRadians(azimuth));
        float[] places = random.Next(3) switch { 0 => [0], 1 => [-0.16f, 0.16f], _ => [-0.27f, 0, 0.27f] };
        var wall = new Solid(Vector3.Transform(new(-0.8f, 0, -0.75f), turn), new(0.1f, 6, 3), float.DegreesToRadians(azimuth));
        return new([.. places.Select(place => new Solid(
            Vector3.Transform(new(Between(-0.08f, 0.08f), place, 0), turn),
            new(Between(0.05f, 0.18f), Between(0.04f, 0.12f), Between(0.025f, 0.2f)),
            Between(0, MathF.PI)))])
        {
            Azimuth = azimuth,
            Elevation = Between(25, 90),
            Roll = Between(-15, 15),
            Distance = Between(0.95f, 1.4f),
            Columns = 160 + 80 * random.Next(3),
            Noise = Between(0, 0.003f),
            Speckle = random.Next(3) == 0 ? 0.01 : 0,
            Room = random.Next(3) switch { 0 => [], 1 => [Floor], _ => [Floor, wall] },
        };
    }
}
