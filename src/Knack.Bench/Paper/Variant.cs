using System.Collections.Immutable;

namespace Knack.Bench.Paper;

/// <summary>A column of the paper's Table II.</summary>
/// <param name="Name">The name in JSON and file names.</param>
/// <param name="Title">The caption of its plot.</param>
/// <param name="Boredom">Whether it uses active learning.</param>
/// <param name="Creativity">Whether it composes behaviours. It then lacks the half and three-quarter turns.</param>
/// <param name="Published">The paper's rollouts for each of <see cref="BehaviourCounts"/>, or null for "more than 300".</param>
internal sealed record Variant(string Name, string Title, bool Boredom, bool Creativity, IReadOnlyList<int?> Published)
{
    /// <summary>The rollouts at which the paper's simulation ends.</summary>
    public const int PublishedHorizon = 300;

    /// <summary>The table's rows: J, with <c>void</c>.</summary>
    public static ImmutableArray<int> BehaviourCounts { get; } = [5, 10, 15, 20];

    public static IReadOnlyList<Variant> All { get; } =
    [
        new("plain", "Without active learning and creativity", Boredom: false, Creativity: false, [57, 109, 162, 217]),
        new("active", "With active learning", Boredom: true, Creativity: false, [52, 100, 150, 199]),
        new("creative", "With active learning and creativity", Boredom: true, Creativity: true, [63, 127, 213, null]),
    ];
}
