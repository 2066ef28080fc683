namespace Knack;

/// <summary>Where a policy's trials began, for a skill whose play makes its own starts.</summary>
/// <param name="RealTrials">The trials that began from real resets.</param>
/// <param name="RealSuccesses">Those among them that succeeded.</param>
/// <param name="MadeTrials">The trials that began from starts which play made by itself.</param>
/// <param name="MadeSuccesses">Those among them that succeeded.</param>
public sealed record StartOrigins(int RealTrials, int RealSuccesses, int MadeTrials, int MadeSuccesses)
{
    /// <summary>
    /// What the self-made starts leave out, in sentences for people: what only a reset changes, and what play could not reach.
    /// </summary>
    public IReadOnlyList<string> Gaps { get; init; } = [];
}
