using Knack.Bench.Cells.Offsets;
using Knack.Common;

namespace Knack.Bench.Worlds;

/// <summary>Quick stand-ins for Meta-World's pick-place and push, with more or less of what an engineer knows.</summary>
internal static class OffsetWorlds
{
    public static IReadOnlyList<WorldKind> All { get; } =
    [
        WorldKind.Of("pick-place", "five offsets must follow the camera; told the taught values",
            seed => Taught(new PickPlace(seed))),
        WorldKind.Of("pick-place-mm", "the same, seen by a camera with axes of its own, in millimetres",
            seed => Taught(new PickPlaceInMillimetres(seed))),
        WorldKind.Of("pick-place-score", "told the taught values, and the distance to the goal after each try",
            seed => Taught(new PickPlace(seed)) with { GivesScore = true }),
        WorldKind.Of("pick-place-follows", "told the taught values, and the measure that each offset follows",
            seed => Hinted(new PickPlace(seed), sources => sources)),
        WorldKind.Of("pick-place-wrong-hint", "the same, with one hint wrong",
            seed => Hinted(new PickPlace(seed), sources => WithOneWrong(sources, new SeededRandom(seed)))),
        WorldKind.Of("push", "a nudge, and two offsets that must follow the camera; told the taught values",
            seed => Taught(new PushToGoal(seed))),
    ];

    private static CodedScenario Taught(OffsetCell cell) =>
        new CodedScenario(cell).WithBasicParameters((parameter, _) => parameter with { Taught = 0 });

    private static CodedScenario Hinted(OffsetCell cell, Func<string[], string[]> told)
    {
        string[] hints = told([.. cell.Sources]);
        return Taught(cell).WithBasicParameters((parameter, place) => parameter with { Follows = hints[place] });
    }

    /// <summary>One parameter is said to follow the measure of another.</summary>
    private static string[] WithOneWrong(string[] sources, Random random)
    {
        int wrong = random.Next(sources.Length);
        int other = (wrong + random.Next(1, sources.Length)) % sources.Length;
        return [.. sources.Select((source, place) => place == wrong ? sources[other] : source)];
    }
}
