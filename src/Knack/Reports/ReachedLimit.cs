using Knack.Rollouts;

namespace Knack.Reports;

/// <summary>The limit at which a play left a skill.</summary>
/// <param name="Count">The robot actions or resets that were allowed.</param>
/// <param name="Refused">For a limit on resets, the one that was not made. It is null for a limit on actions.</param>
internal sealed record ReachedLimit(int Count, ResetPurpose? Refused = null);
