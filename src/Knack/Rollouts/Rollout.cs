namespace Knack;

/// <summary>One try of a skill, from the reset to the verdict.</summary>
/// <param name="Id">Its number in the project, from 1.</param>
/// <param name="Skill">The skill that was tried.</param>
/// <param name="Steps">What happened, in order.</param>
/// <param name="Outcome">How it ended, after any correction.</param>
public sealed record Rollout(long Id, string Skill, IReadOnlyList<Step> Steps, Outcome Outcome)
{
    /// <summary>The name of the learner that played it.</summary>
    public string Learner => Setup.Name;

    /// <summary>When it began.</summary>
    public DateTimeOffset Started { get; init; }

    /// <summary>Why it was aborted or cut short.</summary>
    public string? Reason { get; init; }

    /// <summary>Whether the user struck it out. It then stays in the history, but is not learnt from.</summary>
    public bool Voided { get; init; }

    /// <summary>The outcome first recorded, if the user corrected it.</summary>
    public Outcome? CorrectedFrom { get; init; }

    /// <summary>The robot actions that it cost.</summary>
    public int Actions => Step.CountActions(Steps);

    /// <summary>The robot time that it cost.</summary>
    public TimeSpan Duration => Cost.Of(Steps).Time;

    /// <summary>The sensing action that the preparation was chosen by.</summary>
    public string Sensing => Deciding?.Name ?? SensingAction.None.Name;

    /// <summary>The perceptual state that the preparation started from.</summary>
    public string State => Deciding?.Reading?.State ?? SensingAction.AnyState;

    /// <summary>The behaviours between that reading and the basic behaviour, compounds spelt out.</summary>
    public IReadOnlyList<string> Preparation => [.. Steps.Where(IsPreparation).Select(step => step.Name)];

    /// <summary>The compound behaviour that was invented during it, whether or not it was then chosen.</summary>
    internal Invention? Invention { get; init; }

    internal LearnerSetup Setup { get; init; } = LearnerSetup.None;

    internal bool BeganUnfamiliar => Steps is [_, { Reading.Familiar: false }, ..];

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

/// <summary>A compound behaviour made by creativity in a perceptual state, with its curiosity score.</summary>
internal sealed record Invention(string Sensing, string State, IReadOnlyList<string> Behaviours, double Curiosity);
