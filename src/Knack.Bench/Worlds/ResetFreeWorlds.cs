using Knack.Bench.Cells;
using Knack.Bench.Cells.Alone;
using Knack.Robots;

namespace Knack.Bench.Worlds;

/// <summary>
/// Worlds in which the robot puts the part back by itself. Elsewhere a fault leaves a random start, which would be a reset for
/// free, so here a faulty move does nothing. Putting back leaves the part where it was tried.
/// </summary>
internal static class ResetFreeWorlds
{
    private static readonly string[] Borrowed = ["sticky", "bar-place", "pivot", "thread", "peg-hole"];

    /// <summary>With <c>undo</c>.</summary>
    public static IReadOnlyList<WorldKind> Alone { get; } =
    [
        .. Originals.Select(kind => WorldKind.Of($"{kind.Name}-alone", "it makes its own starts", seed => WithUndo(kind, seed))),
    ];

    /// <summary>The same worlds, with a reset before each rollout.</summary>
    public static IReadOnlyList<WorldKind> Tended { get; } =
    [
        .. Originals.Select(kind => WorldKind.Of($"{kind.Name}-tended", "the same faults, with a reset before each rollout",
            seed => WithoutFreeStarts(kind.Draw(seed)))),
    ];

    /// <summary>Cells that would mislead or strand play without resets.</summary>
    public static IReadOnlyList<WorldKind> Pitfalls { get; } =
    [
        Pitfall("fresh-film", "four parts in ten slip from the first grasp, unseen", seed => new FreshFilm(seed)),
        Pitfall("long-part", "only a reset changes the length, and the longest parts fail", seed => new LongPart(seed)),
        Pitfall("table-edge", "putting back creeps towards an edge, and a push can lose the part", seed => new TableEdge(seed)),
        Pitfall("one-way", "the part can be pushed only one way, so no start can be made", seed => new OneWay(seed)),
    ];

    private static IEnumerable<WorldKind> Originals =>
        Borrowed.Select(name => CellWorlds.All.Concat(NumberWorlds.All).Concat(ShopWorlds.All).Single(kind => kind.Name == name));

    /// <summary>Any world with <c>undo</c>.</summary>
    public static Challenge WithUndo(WorldKind kind, long seed)
    {
        Challenge challenge = WithoutFreeStarts(kind.Draw(seed));
        challenge = challenge is Scenario described ? WithPutBack(described) : challenge;
        return challenge.WithSkill(skill => skill with { Undo = new(CodedCell.PutBack) });
    }

    private static WorldKind Pitfall(string name, string summary, Func<long, CodedCell> create) =>
        WorldKind.Of(name, summary, seed => WithUndo(WorldKind.Coded(name, summary, create), seed));

    private static Challenge WithoutFreeStarts(Challenge challenge)
    {
        if (challenge is not Scenario scenario)
        {
            ((CodedScenario)challenge).Cell.FaultsScatter = false;
            return challenge;
        }

        WorldBehaviour Slipping(WorldBehaviour behaviour) => behaviour with
        {
            Slip = 1 - (1 - behaviour.Slip) * behaviour.Reliability,
            Reliability = 1,
        };
        World world = scenario.World with { Behaviours = [.. scenario.World.Behaviours.Select(Slipping)] };
        return scenario with { World = world, InUse = world };
    }

    /// <summary>It leads from the state of success to the first one in which the basic behaviour works.</summary>
    private static Scenario WithPutBack(Scenario scenario)
    {
        World world = scenario.World;
        string works = world.Behaviours.Single(each => each.Name == scenario.Skill.Basic.Name).Effects.Keys.First();
        WorldBehaviour putBack = new(CodedCell.PutBack)
        {
            Effects = world.Checks[scenario.Skill.Success].ToDictionary(done => done, Chances (_) => works),
        };
        return scenario with { World = world with { Behaviours = [.. world.Behaviours, putBack] } };
    }
}
