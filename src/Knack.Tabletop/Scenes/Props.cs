namespace Knack.Tabletop;

/// <summary>Makes the objects, each with its own size, mass and friction.</summary>
internal sealed class Props(Simulation simulation, Random random)
{
    /// <summary>The outside of the carton, without its lid.</summary>
    public static Vector3 CartonSize => new(0.11f, 0.15f, 0.125f);

    /// <summary>Along the spine, from spine to fore-edge, and the thickness.</summary>
    public Vector3 BookSize() =>
        new(random.Between(0.195f, 0.205f), random.Between(0.137f, 0.143f), random.Between(0.029f, 0.032f));

    public Vector3 BoxSize() =>
        new(random.Between(0.046f, 0.054f), random.Between(0.046f, 0.054f), random.Between(0.037f, 0.043f));

    public Thing Box(Vector3 size, Vector3 centre, Quaternion orientation) => new(
        ThingKind.Box,
        simulation.AddObject(
            [new(Material.Box, Vector3.Zero, size)], centre, orientation, mass: random.Between(0.07f, 0.12f), Friction()));

    /// <summary>
    /// A hardback: two halves hinged at the spine, with the pages set back from the covers. Unturned, the spine faces −y.
    /// </summary>
    public Thing Book(Vector3 size, Vector3 centre, Quaternion orientation)
    {
        const float Cover = 0.003f, Recess = 0.005f, Spine = 0.012f;
        float mass = random.Between(0.32f, 0.48f), friction = Friction();
        Vector3 half = new Vector3(size.X, size.Y, size.Z / 2) / 2;
        Body lower = Half(-1), upper = Half(1);
        Vector3 hinge = centre + Vector3.Transform(new Vector3(0, -half.Y, 0), orientation);
        simulation.AddHinge(lower, upper, hinge, Vector3.Transform(Vector3.UnitX, orientation), friction: 0.06f);
        return new Thing(ThingKind.Book, lower, upper);

        Body Half(int side) => simulation.AddObject(
            [
                new(Material.Cover, new(0, Spine / 2, side * (half.Z - (Cover / 2))), new(size.X, size.Y - Spine, Cover)),
                new(Material.Spine, new(0, (Spine / 2) - half.Y, 0), new(size.X, Spine, 2 * half.Z)),
                new(
                    Material.Pages,
                    new(0, (Spine - Recess) / 2, -side * Cover / 2),
                    new(size.X - (2 * Recess), size.Y - Spine - Recess, (2 * half.Z) - Cover)),
            ],
            centre + Vector3.Transform(new Vector3(0, 0, side * half.Z), orientation),
            orientation,
            mass / 2,
            friction);
    }

    /// <summary>
    /// A box whose lid is hinged on the left and juts out on the right. Open, the lid hangs down the left side.
    /// </summary>
    public Thing Carton(Vector3 foot, Quaternion orientation, bool open)
    {
        const float Wall = 0.01f, Lip = 0.01f;
        Vector3 size = CartonSize, centre = foot + new Vector3(0, 0, size.Z / 2);
        var room = new Cuboid(Material.Carton, new(0, 0, Wall / 2), size - new Vector3(2 * Wall, 2 * Wall, Wall));
        var floor = new Cuboid(Material.Carton, new(0, 0, (Wall - size.Z) / 2), size with { Z = Wall });
        Body body = simulation.AddObject(
            [floor, .. Furniture.Walls(room, Wall)], centre, orientation, mass: random.Between(0.45f, 0.6f), Friction());

        // The hinge stands clear of the wall by half the lid's thickness, so that the lid can swing right round.
        Vector3 hinge = centre + Vector3.Transform(new Vector3((-size.X - Wall) / 2, 0, (size.Z + Wall) / 2), orientation);
        Quaternion swing = orientation * Turn.AboutY(open ? -270 : 0);
        Body lid = simulation.AddObject(
            [new(Material.Lid, Vector3.Zero, new(size.X + Lip, size.Y, Wall))],
            hinge + Vector3.Transform(new Vector3((size.X + Lip + Wall) / 2, 0, 0), swing),
            swing,
            mass: 0.05f,
            Friction());
        simulation.AddHinge(body, lid, hinge, Vector3.Transform(Vector3.UnitY, orientation));
        return new Thing(ThingKind.Carton, body, lid);
    }

    private float Friction() => random.Between(0.35f, 0.5f);
}
