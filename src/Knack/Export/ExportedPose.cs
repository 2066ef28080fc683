using Knack.Haptics;

namespace Knack.Export;

/// <summary>What a host needs to turn a pose into the measures that a policy reads. It is written as JSON.</summary>
/// <param name="Name">Its name in the robot's answer.</param>
/// <param name="Taught">The orientation as qx, qy, qz, qw, or null if it has never been read.</param>
/// <param name="Axis">Its main axis.</param>
/// <param name="Symmetry">How many times in a turn it looks the same, or 0 if it is round.</param>
/// <param name="SymmetryAxis">The axis of that.</param>
/// <param name="From">The pose that it is seen from, or null.</param>
/// <param name="AlongSensor">Whether its offset from that pose is along the sensor's axes.</param>
internal sealed record ExportedPose(
    string Name, double[]? Taught, string Axis, int Symmetry, string SymmetryAxis, string? From, bool AlongSensor)
{
    /// <returns>Null if the sensing action has no poses.</returns>
    public static List<ExportedPose>? Of(Sense sense) => sense.Poses.Count == 0 ? null : [.. sense.Poses.Select(Of)];

    private static ExportedPose Of(PoseMeasure pose) => new(
        pose.Name,
        pose.Taught is { } taught ? [taught.Qx, taught.Qy, taught.Qz, taught.Qw] : null,
        PoseMeasure.Parts[(int)pose.Axis],
        pose.IsRound ? 0 : pose.Symmetry,
        PoseMeasure.Parts[(int)pose.SpinAxis],
        pose.From,
        pose.AlongSensor);
}
