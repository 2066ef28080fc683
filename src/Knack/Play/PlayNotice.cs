namespace Knack;

/// <summary>What play tells the person who resets a skill that has <see cref="Knack.Skill.Undo"/>.</summary>
/// <param name="Skill">The skill being played.</param>
/// <param name="Kind">Whether the person is needed.</param>
/// <param name="Text">All of it, in sentences for people.</param>
public sealed record PlayNotice(string Skill, NoticeKind Kind, string Text)
{
    /// <summary>Why a reset is needed. It is null if none is, or if it serves collection or an acceptance test.</summary>
    public ResetCause? Cause { get; init; }

    /// <summary>If the person may leave, the resets that the check at the end will take at least.</summary>
    public int ResetsToCome { get; init; }
}

/// <summary>The sorts of <see cref="PlayNotice"/>.</summary>
public enum NoticeKind
{
    /// <summary>The next request to the robot is a reset.</summary>
    ResetNeeded,

    /// <summary>Play makes its own starts, and expects to need no reset for a while.</summary>
    MayLeave,
}
