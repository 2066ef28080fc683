namespace Knack.Rollouts;

/// <summary>The policy that a skill had during a rollout.</summary>
/// <param name="Id">Its fingerprint.</param>
/// <param name="Followed">Whether the rollout was a trial of it. That is decided before any move and never taken back.</param>
/// <param name="Json">The policy itself, in the first rollout that names it.</param>
internal sealed record PolicyNote(string Id, bool Followed, string? Json = null)
{
    /// <summary>The number of the skill's acceptance test that the rollout was a trial in, or null if it was in none.</summary>
    public int? Test { get; init; }
}
