namespace Knack;

/// <summary>How long a run takes by the robot's clock, from its first reading or move to its last check.</summary>
/// <param name="Seconds">The mean over the trials of the policy in use.</param>
public sealed record RunDuration(double Seconds)
{
    /// <summary>
    /// For a skill that minimises its time and is well-trained, the same for the first policy that was proven. Otherwise null.
    /// </summary>
    public double? SecondsBefore { get; init; }

    /// <summary>Whether the skill is well-trained, and more play may yet make it quicker.</summary>
    public bool MayShrink { get; init; }
}
