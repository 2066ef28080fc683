using Knack.Bench.Cells;

namespace Knack.Bench.Worlds;

/// <summary>The <see cref="SealedOffsetCells"/> with their taught values alone, with a score too, and with hints.</summary>
internal static class SealedOffsetWorlds
{
    public static IReadOnlyList<WorldKind> Taught { get; } = Told("", "told the taught values", WithoutHints);

    public static IReadOnlyList<WorldKind> Scored { get; } =
        Told("-score", "told the taught values and a score", cell => WithoutHints(cell) with { GivesScore = true });

    public static IReadOnlyList<WorldKind> Hinted { get; } =
        Told("-follows", "told the taught values and what each parameter follows", cell => new(cell));

    private static CodedScenario WithoutHints(CodedCell cell) =>
        new CodedScenario(cell).WithBasicParameters((parameter, _) => parameter with { Follows = null });

    private static WorldKind[] Told(string suffix, string summary, Func<CodedCell, CodedScenario> project) =>
        [.. SealedOffsetCells.All.Select(each => WorldKind.Of(each.Name + suffix, summary, seed => project(each.Create(seed))))];
}
