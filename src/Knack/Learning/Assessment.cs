namespace Knack;

/// <summary>The evidence for a learner's policy.</summary>
/// <param name="Success">The policy's success rate across the start states.</param>
/// <param name="States">The evidence in each state of the policy's sensing action.</param>
public sealed record Assessment(Estimate Success, IReadOnlyList<StateEvidence> States)
{
    /// <summary>What stands in the way, if the skill is stuck.</summary>
    public Diagnosis? Diagnosis { get; init; }
}

/// <summary>How a state's best known preparation has fared.</summary>
/// <param name="State">The perceptual state.</param>
/// <param name="Trials">The rollouts that ran this preparation from there.</param>
/// <param name="Successes">Those among them that succeeded.</param>
/// <param name="Success">The success rate that this supports.</param>
public sealed record StateEvidence(string State, int Trials, int Successes, Estimate Success);

/// <summary>Why a skill is stuck, and so what to teach next.</summary>
/// <param name="Unsolved">The states in which nothing works well enough.</param>
/// <param name="Solved">The states from which the skill does work.</param>
public sealed record Diagnosis(IReadOnlyList<UnsolvedState> Unsolved, IReadOnlyList<string> Solved);

/// <summary>A state in which nothing works well enough.</summary>
/// <param name="State">The perceptual state.</param>
/// <param name="Tried">The preparations tried there.</param>
public sealed record UnsolvedState(string State, IReadOnlyList<IReadOnlyList<string>> Tried);
