namespace Knack.Poses;

/// <summary>Gives a reading the numbers of its poses.</summary>
internal static class PoseReading
{
    /// <summary>The poses, where each that has no taught orientation takes the one of this reading, if it shows one.</summary>
    public static IReadOnlyList<PoseMeasure> Teach(IReadOnlyList<PoseMeasure> poses, Reading reading)
    {
        if (reading.Poses is not { } given || poses.All(pose => pose.Taught is not null))
        {
            return poses;
        }

        // A pose can be seen from another only once that one is taught.
        IReadOnlyList<PoseMeasure> viewpoints = TeachOnce(poses, given);
        return TeachOnce(viewpoints, given);
    }

    /// <summary>The reading with the numbers of its poses worked out anew. A pose that it lacks counts as not measured.</summary>
    public static Reading Expand(IReadOnlyList<PoseMeasure> poses, Reading reading)
    {
        Dictionary<string, double> numbers = new(reading.Measures ?? new Dictionary<string, double>());
        PoseNumbers expanded = new(poses, reading.Poses ?? new Dictionary<string, MeasuredPose?>());
        foreach ((string name, double number) in expanded.All())
        {
            numbers[name] = number;
        }

        return reading with { Measures = numbers };
    }

    private static List<PoseMeasure> TeachOnce(IReadOnlyList<PoseMeasure> poses, IReadOnlyDictionary<string, MeasuredPose?> given)
    {
        PoseNumbers numbers = new(poses, given);
        return [.. poses.Select(pose => pose with { Taught = pose.Taught ?? numbers.AsTaught(pose) })];
    }
}
