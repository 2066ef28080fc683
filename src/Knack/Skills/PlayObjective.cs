namespace Knack;

/// <summary>What play goes on to reduce once a skill is well-trained.</summary>
public enum PlayObjective
{
    /// <summary>Nothing, so play ends there.</summary>
    None,

    /// <summary>The robot time of a run.</summary>
    Time,
}
