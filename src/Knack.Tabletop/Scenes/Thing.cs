namespace Knack.Tabletop;

/// <summary>A loose object: one body, or two with a hinge between them.</summary>
internal sealed class Thing(ThingKind kind, params Body[] bodies)
{
    public ThingKind Kind => kind;

    public IReadOnlyList<Body> Bodies => bodies;

    public Vector3 Position => bodies[0].Position;

    /// <summary>The lowest coordinates that any of it reaches.</summary>
    public Vector3 Low => Cuboids.Select(cuboid => cuboid.Centre - cuboid.Extent).Aggregate(Vector3.Min);

    public Vector3 High => Cuboids.Select(cuboid => cuboid.Centre + cuboid.Extent).Aggregate(Vector3.Max);

    private IEnumerable<Cuboid> Cuboids => bodies.SelectMany(body => body.Cuboids);
}

internal enum ThingKind
{
    Book,
    Box,
    Carton,
}
