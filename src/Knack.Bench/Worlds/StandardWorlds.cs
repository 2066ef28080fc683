namespace Knack.Bench.Worlds;

/// <summary>
/// The nine worlds of the headline table. As in the paper, the number in a name counts <c>void</c> as a behaviour.
/// </summary>
internal static class StandardWorlds
{
    public static IReadOnlyList<WorldKind> All { get; } =
    [
        new("book-5", "four poses, three turns and an idle behaviour", world => Book(world, 5).Sensing()),
        new("book-20", "the same with 16 idle behaviours", world => Book(world, 20).Sensing()),
        new("book-100", "the same with 96 idle behaviours", world => Book(world, 100).Sensing()),
        new("quarter-turn-20", "book-20 without the two larger turns", world =>
            world.States(4).Behaviour(Turn(1)).IdleUpTo(17).Sensing()),
        new("misread-10", "book-10; one reading in ten is random", world => Book(world, 10).Sensing(misread: 0.1)),
        new("sparse", "six states, 12 behaviours that act in few states, routes of up to three steps", world =>
            Sparse(world, 6, 12, 3)),
        new("tower", "heights 0 to 3; a toppled tower is a dead end that feels like height 1", Tower),
        new("latch", "three parts, each with its own unlatching behaviour, which cannot be felt", Latch),
        new("decoy", "book-8 in four colours; both can be sensed, and only the pose matters", Decoy),
    ];

    /// <summary>Turns the pose, which is the state's number modulo 4, by so many quarters.</summary>
    public static Func<int, int> Turn(int quarters) => state => state - state % 4 + (state + quarters) % 4;

    public static WorldBuilder Book(WorldBuilder world, int behaviours, int states = 4) =>
        world.States(states).Behaviour(Turn(1)).Behaviour(Turn(2)).Behaviour(Turn(3)).IdleUpTo(behaviours - 1);

    /// <summary>
    /// Each behaviour leads from one or two random states to others. Tables are drawn until the longest route fits.
    /// </summary>
    public static void Sparse(WorldBuilder world, int states, int behaviours, int longest)
    {
        int[][] table;
        do
        {
            table = [.. Enumerable.Range(0, behaviours)
                .Select(_ => RandomWorlds.Effect(world.Random, states, world.Random.Next(1, 3)))];
        }
        while (RandomWorlds.Distances(table, states).Max() != longest);

        world.States(states).Sensing();
        Array.ForEach(table, effect => world.Behaviour(state => effect[state]));
    }

    private static void Tower(WorldBuilder world)
    {
        const int Fallen = 4;
        static int Topple(int height) => height > 1 ? Fallen : height;
        world.States(5, starting: 4)
            .Behaviour(height => height is > 0 and < Fallen ? height - 1 : height)
            .Behaviour(height => height == 1 ? 0 : Topple(height))
            .Behaviour(Topple).Behaviour(Topple).IdleUpTo(9)
            .Sensing(height => height == Fallen ? 1 : height);
    }

    private static void Latch(WorldBuilder world)
    {
        world.States(6, starting: 3).Goal(state => state >= 3).Sensing(state => state % 3);
        foreach (int part in Enumerable.Range(0, 3))
        {
            world.Behaviour(state => state == part ? state + 3 : state);
        }

        world.IdleUpTo(10);
    }

    private static void Decoy(WorldBuilder world) =>
        Book(world, 8, states: 16).Goal(state => state % 4 == 0).Sensing(state => state % 4).Sensing(state => state / 4);
}
