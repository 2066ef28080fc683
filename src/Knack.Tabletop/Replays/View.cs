namespace Knack.Tabletop;

/// <summary>The parallel projection of a replay: from the front left and above. Picture units are half millimetres.</summary>
internal static class View
{
    public const float UnitsPerMetre = 2000;

    /// <summary>The direction from the scene to the viewer.</summary>
    public static readonly Vector3 Towards = Vector3.Normalize(new(-0.5f, -0.8f, 0.52f));

    private static readonly Vector3 Right = Vector3.Normalize(Vector3.Cross(Vector3.UnitZ, Towards));
    private static readonly Vector3 Down = Vector3.Cross(Right, Towards);

    public static Vector2 Project(Vector3 point) =>
        new Vector2(Vector3.Dot(point, Right), Vector3.Dot(point, Down)) * UnitsPerMetre;

    /// <summary>Half the size of the rectangle around a cuboid's picture.</summary>
    public static Vector2 Extent(Cuboid cuboid) =>
        Enumerable.Range(0, 3).Select(axis => Vector2.Abs(Project(cuboid.HalfEdge(axis)))).Aggregate(Vector2.Add);

    /// <summary>For each of a cuboid's axes, whether the face that shows is at its positive or its negative end.</summary>
    public static Vector3 Sides(Cuboid cuboid) =>
        Vector3.CopySign(Vector3.One, Vector3.Transform(Towards, Quaternion.Conjugate(cuboid.Orientation)));

    /// <summary>The corners of a face, in order around it.</summary>
    public static Vector3[] Face(Cuboid cuboid, int axis, float side)
    {
        Vector3 middle = cuboid.Centre + (side * cuboid.HalfEdge(axis));
        Vector3 u = cuboid.HalfEdge((axis + 1) % 3), v = cuboid.HalfEdge((axis + 2) % 3);
        return [middle - u - v, middle + u - v, middle + u + v, middle - u + v];
    }

    /// <summary>
    /// The cuboids' indices from back to front. Those that hide nothing of each other keep their previous order.
    /// </summary>
    public static List<int> PaintingOrder(Cuboid[] cuboids, IReadOnlyList<int> previous)
    {
        Solid[] solids = [.. cuboids.Select(cuboid => new Solid(cuboid))];
        bool[] seen = new bool[cuboids.Length];
        List<int> order = [];
        foreach (int index in previous)
        {
            Paint(index);
        }

        return order;

        void Paint(int front)
        {
            if (!seen[front])
            {
                seen[front] = true;
                foreach (int behind in previous.Where(other => !seen[other] && solids[front].Hides(solids[other])))
                {
                    Paint(behind);
                }

                order.Add(front);
            }
        }
    }

    private sealed class Solid(Cuboid cuboid)
    {
        private readonly Vector3 centre = cuboid.Centre, half = cuboid.Size / 2;
        private readonly Vector3[] axes = [cuboid.Axis(0), cuboid.Axis(1), cuboid.Axis(2)];

        /// <summary>
        /// Whether their outlines overlap and this one is on the viewer's side of the face that best separates them.
        /// </summary>
        public bool Hides(Solid other)
        {
            // Outlines that are a little apart count too, since they may come to overlap before the next frame.
            const float Near = 0.015f;
            (float Gap, bool InFront) best = (float.NegativeInfinity, false);
            for (int i = 0; i < 6; i++)
            {
                Vector3 axis = i < 3 ? axes[i] : other.axes[i - 3], across = Vector3.Cross(axis, Towards);
                if (Gap(other, across) > Near * across.Length())
                {
                    return false;
                }

                if (Gap(other, axis) is var gap && gap > best.Gap)
                {
                    best = (gap, Vector3.Dot(centre - other.centre, axis) * Vector3.Dot(Towards, axis) > 0);
                }
            }

            return best.InFront && axes.Concat(other.axes).All(axis => !IsClearlyBehind(other, axis));
        }

        /// <summary>Two planes that disagree about which is in front show that neither hides the other.</summary>
        private bool IsClearlyBehind(Solid other, Vector3 axis) =>
            Gap(other, axis) > -0.0004f && Vector3.Dot(centre - other.centre, axis) * Vector3.Dot(Towards, axis) < 0;

        private float Gap(Solid other, Vector3 direction) =>
            MathF.Abs(Vector3.Dot(centre - other.centre, direction)) - Radius(direction) - other.Radius(direction);

        private float Radius(Vector3 direction) => Vector3.Dot(
            half,
            Vector3.Abs(new(Vector3.Dot(axes[0], direction), Vector3.Dot(axes[1], direction), Vector3.Dot(axes[2], direction))));
    }
}
