namespace Knack;

/// <summary>The evidence for a learner's policy.</summary>
/// <param name="Success">The policy's success rate across the start states.</param>
/// <param name="States">The evidence in each state of the policy's sensing action.</param>
public sealed record Assessment(Estimate Success, IReadOnlyList<StateEvidence> States)
{
    /// <summary>Whether the policy has had a trial. Until it has, <see cref="Success"/> is no figure to show.</summary>
    public bool HasFigure { get; init; } = true;

    /// <summary>The share of starts from which the policy does not move. <see cref="Success"/> counts them as failures.</summary>
    public double Refused { get; init; }

    /// <summary>How the trials divide between real resets and self-made starts, or null if play has made no start.</summary>
    public StartOrigins? Origins { get; init; }

    /// <summary>How long a run of the policy takes, or null if that is not known.</summary>
    public RunDuration? RunDuration { get; init; }

    /// <summary>The rollouts that the figure rests on, or null if those are all that followed the policy.</summary>
    internal IReadOnlyList<Rollout>? Trials { get; init; }

    /// <summary>
    /// What stands in the way, if the skill is stuck or play has reached its limit. The guided learner also gives it once play
    /// has gone on for a while.
    /// </summary>
    public Diagnosis? Diagnosis { get; init; }

    /// <summary>What has been found out about measures and parameters, in sentences for people.</summary>
    public IReadOnlyList<string> Findings { get; init; } = [];

    /// <summary>
    /// What has become of the skill's written rules: that they stand, or what was changed and why. It is empty without any.
    /// </summary>
    public IReadOnlyList<string> RuleChanges { get; init; } = [];

    /// <summary>What the learner has to add to a report's warnings.</summary>
    internal IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>How a state's best known preparation has fared.</summary>
/// <param name="State">The perceptual state.</param>
/// <param name="Trials">The rollouts that ran this preparation from there.</param>
/// <param name="Successes">Those among them that succeeded.</param>
/// <param name="Success">The success rate that this supports.</param>
public sealed record StateEvidence(string State, int Trials, int Successes, Estimate Success)
{
    /// <summary>
    /// The share of these starts from which the policy does not move. They are not among the trials, but lower the rate.
    /// </summary>
    public double Refused { get; init; }
}

/// <summary>Why a skill is not well-trained, and so what to do next.</summary>
/// <param name="Unsolved">The states in which nothing works well enough.</param>
/// <param name="Solved">The states from which the skill does work.</param>
public sealed record Diagnosis(IReadOnlyList<UnsolvedState> Unsolved, IReadOnlyList<string> Solved)
{
    /// <summary>A state that is unsolved is still run if its preparation succeeds this often.</summary>
    private const double WorthRunning = 0.5;

    /// <summary>What stands in the way, the main cause first. It is empty if the learner cannot tell.</summary>
    public IReadOnlyList<Cause> Causes { get; init; } = [];

    /// <summary>The unsolved states in which a run of a learner's table declines.</summary>
    internal List<string> Declined(IEnumerable<StateEvidence> evidence)
    {
        IEnumerable<string> working = evidence.Where(each => each.Success.Mean >= WorthRunning).Select(each => each.State);
        return [.. Unsolved.Select(each => each.State).Except(working)];
    }
}

/// <summary>One reason why a skill is stuck.</summary>
/// <param name="Kind">Its sort.</param>
/// <param name="Text">The finding and its cure, in sentences for people.</param>
public sealed record Cause(CauseKind Kind, string Text);

/// <summary>The reasons why a skill can be stuck.</summary>
public enum CauseKind
{
    /// <summary>A policy that may read more often would do better.</summary>
    MoreReadings,

    /// <summary>A policy that may try again after a miss would do better.</summary>
    MoreTries,

    /// <summary>One named state covers situations that need different moves.</summary>
    StateBehavesLikeTwo,

    /// <summary>A sensing action is wrong too often.</summary>
    UnreliableSensing,

    /// <summary>The basic behaviour misses too often even where it works best.</summary>
    BasicBehaviourIsCeiling,

    /// <summary>No behaviour on offer leads to where the basic behaviour works.</summary>
    NeedsBehaviour,

    /// <summary>The learner has found no law for what a behaviour does to a measure.</summary>
    UnpredictableEffect,

    /// <summary>The learner has not found values for the basic behaviour's parameters that work.</summary>
    ParametersNotFound,

    /// <summary>The policy seems good enough, but has had too few trials.</summary>
    ProofUnfinished,

    /// <summary>The evidence points to no cause.</summary>
    Unknown,

    /// <summary>Play reached <see cref="PlayOptions.MaxActions"/> first. The text says what was still missing.</summary>
    LimitReached,

    /// <summary>The policy does clearly worse from real resets than from the starts that play made by itself.</summary>
    RealStartsDiffer,
}

/// <summary>A state in which nothing works well enough.</summary>
/// <param name="State">The perceptual state.</param>
/// <param name="Tried">The preparations tried there.</param>
public sealed record UnsolvedState(string State, IReadOnlyList<IReadOnlyList<string>> Tried);
