namespace Knack;

/// <summary>What a skill's check found.</summary>
/// <param name="Success">The verdict. Only this counts as proof.</param>
/// <param name="Score">
/// How near to success the try came, such as minus the distance to the goal: the higher, the nearer. Null if it is not known.
/// </param>
public readonly record struct CheckResult(bool Success, double? Score = null)
{
    /// <summary>What the robot sent as its score, if that was no number. Only a test of the robot tells of it.</summary>
    internal string? IgnoredScore { get; init; }
}
