using Knack.Robots;
using static Knack.Bench.Worlds.StandardWorlds;

namespace Knack.Bench.Worlds;

/// <summary>Worlds that each break one assumption which a learner might make.</summary>
internal static class FurtherWorlds
{
    public static IReadOnlyList<WorldKind> All { get; } =
    [
        new("chain", "one start state, five steps from the goal, each by another behaviour", Chain),
        new("dial", "eight poses and one turn of an eighth", world =>
            world.States(8).Behaviour(pose => (pose + 1) % 8, reliability: 0.99).IdleUpTo(8).Sensing()),
        new("lid-and-pose", "eight states; the lid must be open and the pose right", world => world.States(8)
            .Behaviour(Turn(1)).Behaviour(Turn(3)).Behaviour(state => (state + 4) % 8).IdleUpTo(10).Sensing()),
        new("rare", "one of five start states comes once in eight resets and needs its own behaviour", world =>
            world.Starts(2, 2, 1.5, 1.5, 1)
            .Behaviour(state => state < 4 ? Turn(1)(state) : state).Behaviour(Only(4, 0))
            .IdleUpTo(10).Sensing()),
        new("slippery", "the only useful behaviour works half the time, so it has to be repeated", world =>
            world.States(3).Slippery(_ => 0, 0.5).IdleUpTo(8).Sensing()),
        new("gamble", "a direct way that breaks the object half the time, and a safe way of two steps", Gamble),
        new("force-limit", "book-10; three more behaviours are cut short in most states", world => Book(world, 10)
            .Behaviour(pose => pose, trips: _ => true).Behaviour(_ => 0, trips: pose => pose > 0)
            .Behaviour(Turn(1), trips: pose => pose != 1).Sensing()),
        new("traps", "quarter turns; four behaviours drop the object for good, which can be felt", Traps),
        new("look-alike", "two start states feel the same and need different behaviours", world => world.States(4)
            .Behaviour(Only(1, 0)).Behaviour(Only(2, 0))
            .Behaviour(Only(3, 0))
            .IdleUpTo(8).Sensing(state => Math.Min(state, 2))),
        new("unlock-and-open", "an unfelt step makes a felt one possible", world => world.States(3, starting: 2)
            .Behaviour(Only(1, 2)).Behaviour(Only(2, 0)).IdleUpTo(8)
            .Sensing(state => Math.Min(state, 1))),
        new("combination", "two unfelt steps in the right order", world => world.States(3, starting: 1).Goal(state => state == 2)
            .Behaviour(Only(0, 1)).Behaviour(Only(1, 2)).IdleUpTo(6).Sensing(_ => 0)),
        new("blind", "sensing is useless, and one behaviour solves every state", world =>
            world.States(4).Behaviour(_ => 0).Behaviour(Turn(1)).IdleUpTo(10).Sensing(misread: 1)),
        new("no-sensing", "there is no sensing; one behaviour solves half of the states, and one all", world => world.States(4)
            .Behaviour(_ => 0).Behaviour(Only(1, 0)).Behaviour(Turn(1)).IdleUpTo(10)),
        new("three-senses", "book-8; one sensing action tells all poses, one only two pairs, one nothing", world =>
            Book(world, 8).Sensing().Sensing(pose => pose / 2).Sensing(misread: 1)),
        new("rough-sensing", "a void basic behaviour; one of two sensing actions topples the tower", world =>
            world.States(5, starting: 4)
            .Goal(height => height == 0, reliability: null)
            .Behaviour(height => height is > 0 and < 4 ? height - 1 : height).IdleUpTo(6)
            .Sensing().Sensing(disturbs: height => height > 1 ? 4 : height)),
        new("large", "12 states, 30 sparse behaviours, routes of up to four steps", world => Sparse(world, 12, 30, 4)),
        new("grid", "four poses on either face; one turn, one flip and two idle behaviours", world =>
            world.States(8).Behaviour(Turn(1)).Behaviour(state => (state + 4) % 8).IdleUpTo(4).Sensing()),
        new("floor", "25 cells, all of them start states; four moves, and the goal in the middle", Floor),
        new("keys", "eight states that each need their own behaviour, among 24", Keys),
        new("picky", "a chain of four whose behaviours are all cut short where they do not apply", Picky),
        new("very-rare", "one start state comes once in 15 resets and needs its own behaviour", world =>
            world.Starts(7, 7, 1).Behaviour(Only(1, 0)).Behaviour(Only(2, 0)).IdleUpTo(8).Sensing()),
        new("primer", "book-8, but an unfelt step is needed as well", world => Book(world, 7, states: 8)
            .States(8, starting: 4).Goal(state => state == 4).Behaviour(state => state % 4 + 4).Sensing(state => state % 4)),
        new("spoilers", "quarter turns; three behaviours spoil the object, which cannot be felt", Spoilers),
        new("pump", "one behaviour must run three times, and nothing can be felt until then", world =>
            world.States(4, starting: 1).Goal(state => state == 3).Behaviour(state => Math.Min(3, state + 1), reliability: 0.99)
                .IdleUpTo(6).Sensing(state => state / 3)),
        new("shakers", "book-10; three more behaviours leave a random pose", world =>
            Book(world, 10).Behaviour(_ => 0, 0).Behaviour(_ => 0, 0).Behaviour(_ => 0, 0).Sensing()),
        new("shortcut", "quarter turns, and a direct way from every pose that works 60% of the time", world =>
            world.States(4).Behaviour(Turn(1), 0.99).Behaviour(pose => 0, 0.47).IdleUpTo(8).Sensing()),
        new("noisy", "book-8; one sensing action misreads one time in three, the other is right", world =>
            Book(world, 8).Sensing(misread: 0.33).Sensing()),
        new("clutter", "book-8; four more sensing actions tell things that do not matter", world =>
            Book(world, 8, states: 48).Goal(state => state % 4 == 0).Sensing(state => state % 4).Sensing(state => state / 4 % 2)
                .Sensing(state => state / 8 % 2).Sensing(state => state / 16).Sensing(state => state / 8)),
        new("twins", "two behaviours do the same, and one takes five times as long", world => world.States(2).Sensing()
            .Behaviour(state => 1 - state, seconds: 10).Behaviour(state => 1 - state, seconds: 2).IdleUpTo(6)),
        new("grasp", "the object must be turned and then grasped; a grasp rules out further sensing", Grasp),
    ];

    /// <summary>Leads from one state to another, and does nothing elsewhere.</summary>
    public static Func<int, int> Only(int from, int to) => state => state == from ? to : state;

    private static void Floor(WorldBuilder world) => world.States(25).Goal(cell => cell == 12).Sensing()
        .Behaviour(cell => cell % 5 < 4 ? cell + 1 : cell, 0.99).Behaviour(cell => cell % 5 > 0 ? cell - 1 : cell, 0.99)
        .Behaviour(cell => cell < 20 ? cell + 5 : cell, 0.99).Behaviour(cell => cell >= 5 ? cell - 5 : cell, 0.99).IdleUpTo(6);

    private static void Keys(WorldBuilder world)
    {
        world.States(8).Sensing();
        foreach (int state in Enumerable.Range(1, 7))
        {
            world.Behaviour(Only(state, 0));
        }

        world.IdleUpTo(24);
    }

    private static void Picky(WorldBuilder world)
    {
        world.States(5).Sensing();
        foreach (int link in Enumerable.Range(1, 4))
        {
            world.Behaviour(Only(link, link - 1), reliability: 0.98, trips: state => state != link);
        }

        world.Behaviour(state => state, trips: _ => true).IdleUpTo(8);
    }

    /// <summary>States 4 to 7 are the poses of a spoilt object.</summary>
    private static void Spoilers(WorldBuilder world) => world.States(8, starting: 4).Sensing(state => state % 4)
        .Behaviour(Turn(1)).Behaviour(state => state % 4 + 4).Behaviour(state => state % 4 + 4)
        .Behaviour(state => Turn(2)(state) % 4 + 4).IdleUpTo(8);

    /// <summary>States 4 to 7 are the poses of an object in the hand.</summary>
    private static void Grasp(WorldBuilder world) => world.States(8, starting: 4).Goal(state => state == 4)
        .Behaviour(state => state < 4 ? Turn(1)(state) : state).Behaviour(state => state < 4 ? Turn(2)(state) : state)
        .Behaviour(state => state % 4 + 4).Grasping().IdleUpTo(8).Sensing(state => state % 4);

    private static void Chain(WorldBuilder world)
    {
        world.Starts(0, 0, 0, 0, 0, 1).Sensing();
        foreach (int link in Enumerable.Range(1, 5))
        {
            world.Behaviour(state => state == link ? state - 1 : state, reliability: 0.99);
        }

        world.IdleUpTo(10);
    }

    private static void Gamble(WorldBuilder world) => world.States(4, starting: 2)
        .Uncertain(state => state == 1 ? Chances.Even(WorldBuilder.State(0), WorldBuilder.State(3)) : WorldBuilder.State(state))
        .Behaviour(Only(1, 2)).Behaviour(Only(2, 0)).IdleUpTo(8).Sensing();

    private static void Traps(WorldBuilder world) => world.States(5, starting: 4)
        .Behaviour(state => state < 4 ? Turn(1)(state) : state)
        .Behaviour(_ => 4).Behaviour(_ => 4).Behaviour(state => state % 2 == 1 ? 4 : state)
        .Behaviour(state => state > 1 ? 4 : state)
        .IdleUpTo(10).Sensing();
}
