using static Knack.Bench.Worlds.FurtherWorlds;
using static Knack.Bench.Worlds.StandardWorlds;

namespace Knack.Bench.Worlds;

/// <summary>
/// Worlds in which no policy both reaches the default target and solves every state, so that play should end stuck.
/// </summary>
internal static class HopelessWorlds
{
    public static IReadOnlyList<WorldKind> All { get; } =
    [
        new("jammed", "book-8 with a fifth start state that nothing frees", world => world.States(5).Sensing()
            .Behaviour(Free(Turn(1))).Behaviour(Free(Turn(2))).Behaviour(Free(Turn(3))).IdleUpTo(7)),
        new("jammed-small", "three states and two faultless behaviours; nothing frees one state", world =>
            world.States(3).Behaviour(Only(1, 0), reliability: 1).Behaviour(state => state, reliability: 1).Sensing()),
        new("jammed-rare", "the same with faults, and the jammed state comes once in nine resets", world =>
            world.Starts(4, 4, 1).Behaviour(Only(1, 0), reliability: 1).IdleUpTo(2).Sensing()),
        new("jammed-unfelt", "three start states in ten are jammed, and feel like the others", world =>
            world.Starts(3.5, 3.5, 1.5, 1.5).Behaviour(state => state < 2 ? 1 - state : state).IdleUpTo(4)
                .Sensing(state => state % 2)),
        new("weak-60", "book-5 with a basic behaviour that works 60% of the time", world => Weak(world, 0.6)),
        new("weak-75", "the same at 75%, which allows a success rate of 73%", world => Weak(world, 0.75)),
    ];

    private static Func<int, int> Free(Func<int, int> effect) => state => state < 4 ? effect(state) : state;

    private static void Weak(WorldBuilder world, double reliability) =>
        Book(world, 5).Sensing().Goal(pose => pose == 0, reliability);
}
