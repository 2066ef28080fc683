namespace Knack;

/// <summary>How an acceptance test has ended.</summary>
public enum ProofVerdict
{
    /// <summary>It was cut short, and the next test of the same policy goes on from its trials.</summary>
    Undecided,

    /// <summary>Its own trials support the skill's target, and so does the policy's whole record.</summary>
    Proven,

    /// <summary>The policy falls short of the target, or of what a common start needs.</summary>
    Refuted,
}
