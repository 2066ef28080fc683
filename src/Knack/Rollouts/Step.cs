using Knack.Rollouts;

namespace Knack;

/// <summary>One thing that happened in a rollout. <c>void</c> and <c>none</c> leave no step.</summary>
/// <param name="Kind">What sort of thing.</param>
/// <param name="Name">The sensing action, behaviour, skill or check; for a reset or a self-made start, the skill.</param>
public sealed record Step(StepKind Kind, string Name)
{
    /// <summary>Why it was done.</summary>
    public StepPurpose Purpose { get; init; }

    /// <summary>How long it took by the robot's clock.</summary>
    public TimeSpan Duration { get; init; }

    /// <summary>What a sensing action found.</summary>
    public Reading? Reading { get; init; }

    /// <summary>The values of a behaviour's parameters or of a called skill's arguments, or null if it has none.</summary>
    public IReadOnlyDictionary<string, double>? Values { get; init; }

    /// <summary>The names that were sent for its parameters with choices, or null if it has none.</summary>
    public IReadOnlyDictionary<string, string>? Choices { get; init; }

    /// <summary>For a check, the score that came with it, if any: the higher, the nearer to success.</summary>
    public double? Score { get; init; }

    /// <summary>How it ended.</summary>
    public StepResult Result { get; init; }

    /// <summary>Why it did not end well.</summary>
    public string? Reason { get; init; }

    /// <summary>For a reset of a skill that makes its own starts, why it was needed.</summary>
    public ResetCause? Cause { get; init; }

    /// <summary>
    /// The steps of a skill that served as a behaviour, the two tries of a reading that was repeated, the steps that made a
    /// start, or an undoing behaviour with the readings that its prohibition needed.
    /// </summary>
    public IReadOnlyList<Step> Inner { get; init; } = [];

    /// <summary>The robot actions that it cost.</summary>
    public int Actions => this switch
    {
        { Inner.Count: > 0 } => CountActions(Inner),
        { Kind: StepKind.Check or StepKind.Start } or { Result: StepResult.Forbidden } => 0,
        _ => 1,
    };

    /// <summary>The place of its recording among those stored with the rollout.</summary>
    internal int? RecordingIndex { get; init; }

    /// <summary>The fingerprint of what its name stood for at the time, or null if there was only the name.</summary>
    internal string? Version { get; init; }

    /// <summary>For a reset, the state that it was asked to prepare.</summary>
    internal string? Prepared { get; init; }

    /// <summary>For a self-made start, what was aimed for. It is null if play never got as far as choosing that.</summary>
    internal MadeStart? Made { get; init; }

    /// <summary>Whether it is a reset, or the making of a start in place of one.</summary>
    internal bool SetsScene => Kind is StepKind.Reset or StepKind.Start;

    /// <summary>On a rollout's first step, the values of the skill's arguments, if it has any.</summary>
    internal IReadOnlyDictionary<string, ArgumentValue>? Arguments { get; init; }

    /// <summary>On a rollout's first step, the policy of the time.</summary>
    internal PolicyNote? Policy { get; init; }

    /// <summary>
    /// This step, or the last one of the skill that it calls, if that is a reading with a wild or missing number.
    /// </summary>
    internal Step? LostReading => this switch
    {
        { Reading: { Measures: { } numbers } reading } when !reading.Familiar || numbers.Values.Any(double.IsNaN) => this,
        { Kind: StepKind.Behave or StepKind.Start, Inner: [.., Step last] } => last.LostReading,
        _ => null,
    };

    /// <summary>
    /// Whether it ended at a sensor that gave a wild number or none at all, and so says nothing about the cell.
    /// </summary>
    internal bool EndsBlind => LostReading?.Reading is { Familiar: false } or { IsEmpty: true };

    /// <summary>The steps with all those within them.</summary>
    internal static IEnumerable<Step> Flatten(IEnumerable<Step> steps) =>
        steps.SelectMany(step => Flatten(step.Inner).Prepend(step));

    internal static int CountActions(IReadOnlyList<Step> steps)
    {
        int actions = 0;
        for (int i = 0; i < steps.Count; i++)
        {
            actions += steps[i].Actions;
        }

        return actions;
    }
}

/// <summary>The sorts of step.</summary>
public enum StepKind
{
    /// <summary>A fresh situation was set up.</summary>
    Reset,

    /// <summary>A sensing action.</summary>
    Sense,

    /// <summary>A preparatory behaviour, or a skill that served as one.</summary>
    Behave,

    /// <summary>The basic behaviour.</summary>
    Basic,

    /// <summary>The success predicate.</summary>
    Check,

    /// <summary>Play made the start by itself, in place of a reset. It has failed if it did not get where it aimed.</summary>
    Start,

    /// <summary>The behaviour that puts things back. See <see cref="Rollout.Undo"/>.</summary>
    Undo,
}

/// <summary>The reasons for a step.</summary>
public enum StepPurpose
{
    /// <summary>It is part of the way to the basic behaviour.</summary>
    Preparation,

    /// <summary>It leads to a more interesting start state, as out of boredom, and is no part of the preparation.</summary>
    Detour,

    /// <summary>A reading that Knack put before a behaviour which is forbidden in some states.</summary>
    Guard,
}

/// <summary>The ways in which a step ends.</summary>
public enum StepResult
{
    /// <summary>It ran to its end.</summary>
    Done,

    /// <summary>The robot cut the behaviour short, or the check said no.</summary>
    Failed,

    /// <summary>The behaviour was not started, because it is forbidden there. The rollout fails.</summary>
    Forbidden,

    /// <summary>The request got no usable answer. The rollout is aborted.</summary>
    Unknown,
}
