namespace Knack;

/// <summary>Why play asks for a reset although the skill has <see cref="Skill.Undo"/>.</summary>
public enum ResetCause
{
    /// <summary>Play has just begun or has come from another skill, so nothing is known of the scene or the hand.</summary>
    Beginning,

    /// <summary>It needs the situation in which the basic behaviour was taught.</summary>
    Taught,

    /// <summary>It has to see what real starts look like.</summary>
    Survey,

    /// <summary>The undoing behaviour was cut short or forbidden, or has left the hand full.</summary>
    NotUndone,

    /// <summary>The part is out of view or no longer responds, or nothing works with it any more.</summary>
    DeadEnd,

    /// <summary>Its own moves do not lead to the starts that it aims for.</summary>
    Unreachable,

    /// <summary>The policy depends on something that only a reset changes, such as the kind of part.</summary>
    Variety,

    /// <summary>Trials from real resets have to check those from self-made starts.</summary>
    Check,
}
