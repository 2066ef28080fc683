using Knack.Bench.Cells;
using Knack.Common;
using Knack.Policies;

namespace Knack.Bench.Worlds;

/// <summary>A kind of world. Each robot gets its own, with the names shuffled and the constants drawn afresh.</summary>
internal sealed class WorldKind
{
    private readonly Func<long, Challenge> make;

    /// <param name="name">The name on the command line.</param>
    /// <param name="summary">What makes it hard.</param>
    /// <param name="describe">Fills in an empty world.</param>
    public WorldKind(string name, string summary, Action<WorldBuilder> describe)
        : this(name, summary, make: seed => Build(new(new SeededRandom(seed)), describe))
    {
    }

    private WorldKind(string name, string summary, Func<long, Challenge> make) =>
        (Name, Summary, this.make) = (name, summary, make);

    public static IReadOnlyList<(string Name, IReadOnlyList<WorldKind> Kinds)> Groups => field ??=
    [
        ("standard", StandardWorlds.All),
        ("further", [.. FurtherWorlds.All, .. RandomWorlds.All]),
        ("hopeless", HopelessWorlds.All),
        ("cells", CellWorlds.All),
        ("numbers", NumberWorlds.All),
        ("coupled", CoupledWorlds.All),
        ("held-out", HeldOutWorlds.All),
        ("shop", ShopWorlds.All),
        ("offsets", OffsetWorlds.All),
        ("line", LineWorlds.All),
        ("poses", PoseWorlds.All),
        ("written", WrittenWorlds.Right),
        ("miswritten", WrittenWorlds.Wrong),
        ("outlined", WrittenWorlds.Open),
        ("trades", TradeWorlds.All),
        ("jobs", JobWorlds.All),
        ("sealed", SealedWorlds.All),
        ("sealed-taught", SealedOffsetWorlds.Taught),
        ("sealed-score", SealedOffsetWorlds.Scored),
        ("sealed-follows", SealedOffsetWorlds.Hinted),
        ("sealed-line", SealedLineWorlds.All),
        ("alone", ResetFreeWorlds.Alone),
        ("tended", ResetFreeWorlds.Tended),
        ("pitfalls", ResetFreeWorlds.Pitfalls),
        ("sealed-alone", SealedAloneWorlds.Alone),
        ("sealed-tended", SealedAloneWorlds.Tended),
        ("faulty", FaultyWorlds.All),
    ];

    public static IReadOnlyList<WorldKind> All => field ??=
        [.. Groups.SelectMany(group => group.Kinds), NumberWorlds.Wide, UnnamedWorlds.FeltAngle];

    public string Name { get; }

    public string Summary { get; }

    /// <summary>A kind whose description fills in an empty cell and returns the expert's policy for it.</summary>
    public static WorldKind Cell(string name, string summary, Func<CellBuilder, RulePolicy> describe) =>
        new(name, summary, make: seed =>
        {
            CellBuilder cell = new(new SeededRandom(seed));
            return cell.Build(describe(cell));
        });

    /// <summary>A kind whose laws are written as code.</summary>
    public static WorldKind Coded(string name, string summary, Func<long, CodedCell> create) =>
        new(name, summary, make: seed => new CodedScenario(create(seed)));

    /// <summary>A kind that is made from another.</summary>
    public static WorldKind Of(string name, string summary, Func<long, Challenge> make) => new(name, summary, make: make);

    /// <summary>One robot's world, whether described or coded.</summary>
    public Challenge Draw(long seed) => make(seed);

    /// <summary>The same, for a caller that needs the description.</summary>
    public Scenario Make(long seed) =>
        Draw(seed) as Scenario ?? throw new InvalidOperationException($"'{Name}' is a coded cell, and has no description.");

    /// <summary>The same, for a caller that steps the cell itself.</summary>
    public CodedCell MakeCell(long seed) =>
        (Draw(seed) as CodedScenario)?.Cell ?? throw new InvalidOperationException($"'{Name}' is no coded cell.");

    private static Scenario Build(WorldBuilder builder, Action<WorldBuilder> describe)
    {
        describe(builder);
        return builder.Build();
    }
}
