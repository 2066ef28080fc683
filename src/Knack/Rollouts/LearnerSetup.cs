using System.Text.Json.Serialization;

namespace Knack.Rollouts;

/// <summary>
/// How a learner was set up. It is stored with each rollout, so that reports and runs rebuild the one that played last.
/// </summary>
/// <param name="Name">The learner's name.</param>
/// <param name="Boredom">Whether it could make detours.</param>
/// <param name="Creativity">Whether it could compose behaviours.</param>
/// <param name="Skills">The other skills that it had on offer.</param>
/// <param name="States">How many states each of its sensing actions had; for <c>none</c>, their sum.</param>
internal sealed record LearnerSetup(
    string Name, bool Boredom, bool Creativity, IReadOnlyList<string> Skills, IReadOnlyDictionary<string, int> States)
{
    /// <summary>The fingerprint of all the skill's parts and limits. Release 1.0.0 stored none, nor any step's version.</summary>
    public string? Parts { get; init; }

    /// <summary>The fingerprint of the written rules that it started from, or null if it had none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Rules { get; init; }

    public static LearnerSetup None { get; } = new("", true, true, [], new Dictionary<string, int>());

    /// <summary>Whether the skill's parts or written rules were others under an earlier setup.</summary>
    public bool HasChangedSince(LearnerSetup? earlier) => Parts != earlier?.Parts || Rules != earlier?.Rules;
}
