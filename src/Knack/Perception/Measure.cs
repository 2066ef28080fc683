namespace Knack;

/// <summary>A number that a sensing action reports, in any unit.</summary>
/// <param name="Name">Its name in the robot's answer.</param>
public sealed record Measure(string Name)
{
    /// <summary>No number beyond this size is taken for a measurement. Sums of squares of such numbers stay finite.</summary>
    internal const double Largest = 1e15;

    /// <summary>The amount after which it repeats, such as 360 for a yaw in degrees, or null if it does not.</summary>
    public double? Period { get; init; }

    /// <summary>The smallest number that can be true, or null for no limit. A reading below it is no reading.</summary>
    public double? Min { get; init; }

    /// <summary>The largest number that can be true, or null for no limit. A reading above it is no reading.</summary>
    public double? Max { get; init; }

    /// <summary>The pose that it is a part of, or null if the robot gives it as a number.</summary>
    internal string? Pose { get; init; }

    /// <summary>The other pose from which that one is seen, if any.</summary>
    internal string? SeenFrom { get; init; }

    internal bool HasLimits => Min is not null && Max is not null;

    /// <summary>Whether a number lies within the limits. NaN does not.</summary>
    internal bool Allows(double value) => value >= (Min ?? -Largest) && value <= (Max ?? Largest);

    /// <summary>Whether a rule that was made for a measure of this name and period fits it. Limits may change freely.</summary>
    internal bool Is(string name, double? period) => Name == name && Period == period;
}
