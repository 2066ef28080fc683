using MathNet.Numerics.Distributions;

namespace Knack.Robots;

/// <summary>
/// How a check of a described world scores a try. With neither <see cref="Near"/> nor <see cref="Of"/>, the score is minus the
/// distance to the check's own regions.
/// </summary>
internal sealed record WorldScore
{
    /// <summary>A behaviour. The score is minus the distance by which its last use missed the regions where it works.</summary>
    public string? Near { get; init; }

    /// <summary>The score as a formula of the measures and arguments at the time of the check.</summary>
    public Quantity? Of { get; init; }

    /// <summary>The lowest score before noise, which makes it flat far from the goal.</summary>
    public double Floor { get; init; } = double.NegativeInfinity;

    /// <summary>The standard deviation that is added.</summary>
    public double Noise { get; init; }

    /// <summary>The chance that a check comes without it.</summary>
    public double Dropout { get; init; }

    /// <summary>What the robot reports when this is the true score.</summary>
    public double? Report(double? exact, Random random) => exact is not { } score || random.NextDouble() < Dropout
        ? null
        : Math.Max(Floor, score) + Normal.Sample(random, 0, Noise);
}
