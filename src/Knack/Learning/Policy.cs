namespace Knack;

/// <summary>A way to perform a skill: sense once, run that state's preparation, then the basic behaviour.</summary>
/// <param name="Sensing">The sensing action.</param>
/// <param name="Preparations">
/// For each of its states, the behaviours and skills to run, compounds spelt out. Empty is <c>void</c>.
/// </param>
public sealed record Policy(string Sensing, IReadOnlyDictionary<string, IReadOnlyList<string>> Preparations)
{
    internal static Policy BasicOnly { get; } = new(SensingAction.None.Name, new Dictionary<string, IReadOnlyList<string>>());
}
