using Knack.Rollouts;
using Knack.Skills;

namespace Knack;

/// <summary>One try of a skill, from the reset to the verdict.</summary>
/// <param name="Id">Its number in the project, from 1.</param>
/// <param name="Skill">The skill that was tried.</param>
/// <param name="Steps">What happened up to the verdict, in order.</param>
/// <param name="Outcome">How it ended, after any correction.</param>
public sealed record Rollout(long Id, string Skill, IReadOnlyList<Step> Steps, Outcome Outcome)
{
    private const string UnfamiliarEnding = "is unfamiliar, so nothing more was moved.";

    /// <summary>The name of the learner that played it.</summary>
    public string Learner => Setup.Name;

    /// <summary>When it began.</summary>
    public DateTimeOffset Started { get; init; }

    /// <summary>The name of the robot that played it, among several on one store, or null if that has none.</summary>
    public string? Cell { get; init; }

    /// <summary>Whether it was a run of the skill in use, and no part of play.</summary>
    public bool IsRun { get; init; }

    /// <summary>Why it was aborted or cut short.</summary>
    public string? Reason { get; init; }

    /// <summary>Whether the user struck it out. It then stays in the history, but is not learnt from.</summary>
    public bool Voided { get; init; }

    /// <summary>The outcome first recorded, if the user corrected it.</summary>
    public Outcome? CorrectedFrom { get; init; }

    /// <summary>The score that came with its last check, if any. A correction of the verdict leaves it as it is.</summary>
    public double? Score => Steps.LastOrDefault(step => step.Kind == StepKind.Check)?.Score;

    /// <summary>The values of the skill's arguments. It is empty if there are none, or if no step was made.</summary>
    public IReadOnlyDictionary<string, ArgumentValue> Arguments =>
        Steps is [{ Arguments: { } given }, ..] ? given : SkillArguments.None;

    /// <summary>The step that put things back after the <see cref="Steps"/>, or null if there was none.</summary>
    public Step? Undo { get; init; }

    /// <summary>Whether it began with a reset. A run or a rollout from a self-made start need not.</summary>
    public bool WasReset => Steps is [{ Kind: StepKind.Reset }, ..];

    /// <summary>The robot actions that it cost.</summary>
    public int Actions => Step.CountActions(AllSteps);

    /// <summary>The robot time that it cost.</summary>
    public TimeSpan Duration => Cost.Of(AllSteps).Time;

    /// <summary>The sensing action that the preparation was chosen by.</summary>
    public string Sensing => Deciding?.Name ?? SensingAction.None.Name;

    /// <summary>The perceptual state that the preparation started from.</summary>
    public string State => Deciding?.Reading?.State ?? SensingAction.AnyState;

    /// <summary>The behaviours between that reading and the basic behaviour, compounds spelt out.</summary>
    public IReadOnlyList<string> Preparation => [.. Steps.Where(IsPreparation).Select(step => step.Name)];

    /// <summary>The compound behaviour that was invented during it, whether or not it was then chosen.</summary>
    internal Invention? Invention { get; init; }

    internal LearnerSetup Setup { get; init; } = LearnerSetup.None;

    /// <summary>The steps, and then the undoing.</summary>
    internal IReadOnlyList<Step> AllSteps => Undo is null ? Steps : [.. Steps, Undo];

    /// <summary>The <see cref="Steps"/>, with the readings and moves that made the start in place of that step.</summary>
    internal IReadOnlyList<Step> StepsWithSteering => BeganMade ? [.. Steps[0].Inner, .. Steps.Skip(1)] : Steps;

    internal PolicyNote? Policy => Steps.Count > 0 ? Steps[0].Policy : null;

    /// <inheritdoc cref="PolicyNote.Test"/>
    internal int? Test => Policy?.Test;

    /// <summary>Whether the robot may still have been moving when it ended.</summary>
    internal bool EndedUnsettled => Undo is { Result: StepResult.Unknown }
        || (Outcome == Outcome.Aborted && Steps is [] or [.., { Result: StepResult.Unknown }]);

    /// <summary>Whether it ended before a move that Knack would not make: no way was known, or a rule forbade it.</summary>
    internal bool Declined => Reason is not null && !Tripped && !EndedUnsettled;

    /// <summary>Whether the robot cut its last move short.</summary>
    internal bool Tripped => EndsInTrip(Steps);

    /// <summary>Whether its reset was asked for a certain state, so that it is no ordinary start.</summary>
    internal bool BeganPrepared => Steps is [{ Prepared: not null }, ..];

    /// <summary>Whether play tried to make its start, in place of a reset.</summary>
    internal bool BeganMade => Steps is [{ Kind: StepKind.Start }, ..];

    /// <summary>Whether it began as a run may. It did not in the taught situation, nor where play missed its aim.</summary>
    internal bool BeganOrdinary => Steps is [] || IsOrdinaryStart(Steps[0]);

    /// <summary>The reset or self-made start, and the readings before the first move.</summary>
    internal IEnumerable<Step> Opening => Steps.TakeWhile(step => step.SetsScene || step.Kind == StepKind.Sense);

    internal bool BeganUnfamiliar => Steps is [_, { Reading.Familiar: false }, ..];

    /// <summary>Whether an unfamiliar reading ended it. Only its reason tells that from a stop.</summary>
    internal bool EndedUnfamiliar => Reason?.Contains(UnfamiliarEnding, StringComparison.Ordinal) == true;

    /// <summary>The reading with a wild or missing number at which it ended, if it did.</summary>
    internal Step? LostReading => Steps is [.., Step last] ? last.LostReading : null;

    internal bool IsEvidence => Outcome != Outcome.Aborted && !Voided;

    /// <summary>The last reading before the preparation.</summary>
    private Step? Deciding
    {
        get
        {
            Step? deciding = null;
            for (int i = 0; i < Steps.Count && !IsPreparation(Steps[i]); i++)
            {
                deciding = Steps[i] is { Kind: StepKind.Sense, Purpose: not StepPurpose.Guard } ? Steps[i] : deciding;
            }

            return deciding;
        }
    }

    /// <summary>The reason of a rollout that an unfamiliar reading ends.</summary>
    internal static string WhyUnfamiliar(string sensing, Reading reading) =>
        $"The reading of '{sensing}' {UnfamiliarEnding} {reading.Unfamiliarity}";

    internal static bool IsOrdinaryStart(Step first) =>
        first is { Prepared: null } and not { Kind: StepKind.Start, Result: not StepResult.Done };

    private static bool EndsInTrip(IReadOnlyList<Step> steps) => steps switch
    {
        [.., { Kind: StepKind.Start } start] => EndsInTrip(start.Inner),
        [.., { Kind: StepKind.Behave or StepKind.Basic, Result: StepResult.Failed } last] =>
            last.Inner.Count == 0 || EndsInTrip(last.Inner),
        _ => false,
    };

    private static bool IsPreparation(Step step) => step is { Kind: StepKind.Behave, Purpose: StepPurpose.Preparation };
}

/// <summary>The ways in which a rollout ends.</summary>
public enum Outcome
{
    /// <summary>The success predicate held.</summary>
    Success,

    /// <summary>It did not hold, or a behaviour was cut short.</summary>
    Failure,

    /// <summary>A fault or a stop left the outcome unknown. Nothing is learnt from it.</summary>
    Aborted,
}
