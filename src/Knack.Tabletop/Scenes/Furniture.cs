namespace Knack.Tabletop;

/// <summary>What stands in every scene. The origin is the spot in front of the robot, on the table's surface.</summary>
internal static class Furniture
{
    private const float Wall = 0.008f;

    public static Cuboid Table { get; } = Cuboid.Between(Material.Table, new(-0.46f, -0.36f, -0.03f), new(0.52f, 0.48f, 0));

    /// <summary>The room inside the bin.</summary>
    public static Cuboid Bin { get; } = Cuboid.Between(Material.Bin, new(0.33f, -0.08f, 0), new(0.48f, 0.08f, 0.08f));

    /// <summary>The room above the shelf's board. It has a wall behind and one on the right.</summary>
    public static Cuboid Bay { get; } = Cuboid.Between(Material.Shelf, new(-0.1f, 0.3f, 0.06f), new(0.34f, 0.45f, 0.18f));

    public static void AddTo(Simulation simulation)
    {
        Vector3 low = Bay.Centre - Bay.Extent, high = Bay.Centre + Bay.Extent;
        simulation.AddFurniture(
        [
            Table,
            .. Walls(Bin, Wall),
            Cuboid.Between(Material.Shelf, low with { Z = 0 }, high with { Z = low.Z }),
            Cuboid.Between(Material.Shelf, new(low.X, high.Y, 0), high + new Vector3(0, 2 * Wall, 0)),
            Cuboid.Between(Material.Shelf, new(high.X, low.Y, 0), high + new Vector3(2 * Wall, 2 * Wall, 0)),
        ]);
    }

    /// <summary>Four walls around a room.</summary>
    public static IEnumerable<Cuboid> Walls(Cuboid room, float thickness)
    {
        foreach (int side in (int[])[-1, 1])
        {
            Vector3 offset = side * (room.Size + new Vector3(thickness)) / 2;
            yield return room with { Centre = room.Centre + (offset * Vector3.UnitX), Size = room.Size with { X = thickness } };
            yield return room with
            {
                Centre = room.Centre + (offset * Vector3.UnitY),
                Size = new(room.Size.X + (2 * thickness), thickness, room.Size.Z),
            };
        }
    }
}
