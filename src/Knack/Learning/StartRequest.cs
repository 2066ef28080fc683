namespace Knack.Learning;

/// <summary>How the next rollout is to begin: with a reset, or with a start that the learner makes by itself.</summary>
/// <param name="IsReset">Whether it begins with a reset.</param>
/// <param name="Cause">Why it does, if the skill could do without.</param>
/// <param name="State">The state that the reset is to prepare, or null for any start.</param>
internal sealed record StartRequest(bool IsReset, ResetCause? Cause = null, string? State = null)
{
    public static StartRequest Made { get; } = new(IsReset: false);

    /// <summary>For a self-made start, whether another reset is expected within a few rollouts.</summary>
    public bool IsBrief { get; init; }

    /// <summary>For a self-made start, the resets that the proof will take at least.</summary>
    public int ResetsToCome { get; init; }

    public static StartRequest Reset(ResetCause? cause, string? state = null) => new(IsReset: true, cause, state);
}
