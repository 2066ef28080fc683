namespace Knack.Bench.Paper;

/// <summary>One cell of the paper's Table II, with the curve behind it.</summary>
/// <param name="Variant">The column.</param>
/// <param name="Behaviours">J.</param>
/// <param name="Right">For each rollout, the share of the robots whose preparation was right for the true state.</param>
/// <param name="MeanActions">For each rollout, the robot actions that it cost on average.</param>
internal sealed record Convergence(
    Variant Variant, int Behaviours, IReadOnlyList<double> Right, IReadOnlyList<double> MeanActions)
{
    public const double Target = 0.9;

    /// <summary>The first rollout, counted from 1, that reaches <see cref="Target"/>, or null if none does.</summary>
    public int? Rollouts =>
        Right.TakeWhile(share => share < Target).Count() is var before && before < Right.Count ? before + 1 : null;

    /// <summary>A robot's mean actions up to and including that rollout.</summary>
    public int? Actions => Rollouts is { } rollouts ? (int)Math.Round(MeanActions.Take(rollouts).Sum()) : null;

    /// <summary>The paper's figure, or null for "more than 300".</summary>
    public int? Published => Variant.Published[Variant.BehaviourCounts.IndexOf(Behaviours)];

    /// <summary>Trying every behaviour once in every state: three sensing actions of four states, and <c>none</c>.</summary>
    public int Baseline => 13 * Behaviours;
}
