namespace Knack.Rollouts;

/// <summary>What a reset is needed for.</summary>
/// <param name="Text">That in words, to follow "a reset is needed".</param>
/// <param name="Cause">Why a skill that makes its own starts cannot make this one.</param>
internal sealed record ResetPurpose(string Text, ResetCause? Cause = null)
{
    public static ResetPurpose Recording { get; } = new("to collect a recording in a known state");

    public static ResetPurpose Trial { get; } = new("for a trial of the acceptance test");

    /// <summary>For a rollout of play. Without a cause, the skill begins every rollout with a reset.</summary>
    public static ResetPurpose Of(ResetCause? cause) => new(TextOf(cause), cause);

    private static string TextOf(ResetCause? cause) => cause switch
    {
        null => "to begin a rollout",
        ResetCause.Beginning => "to begin, because Knack does not know what is in the hand or where things lie",
        ResetCause.Taught => "to set up the situation in which the basic behaviour was taught",
        ResetCause.Survey => "to see what real starts look like",
        ResetCause.NotUndone => "because the undoing was cut short or forbidden, or has left the hand full",
        ResetCause.DeadEnd => "because the part is out of view or no longer responds, or nothing works with it any more",
        ResetCause.Unreachable => "because the robot's own moves do not lead to the starts that it aims for",
        ResetCause.Variety => "to vary what the robot cannot change by itself, such as the kind of part",
        ResetCause.Check => "to check that the policy does as well from real starts as from self-made ones",
        _ => throw new ArgumentOutOfRangeException(nameof(cause)),
    };
}
