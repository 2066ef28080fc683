using System.Text.Json.Serialization;

namespace Knack.Pins;

/// <summary>All that decides the numbers of a pose. Its limits are left out, since they apply as they are declared now.</summary>
internal sealed record PinnedPose(
    string Name,
    [property: JsonConverter(typeof(JsonStringEnumConverter<PoseAxis>))] PoseAxis Axis,
    int Symmetry,
    bool IsRound,
    [property: JsonConverter(typeof(JsonStringEnumConverter<PoseAxis>))] PoseAxis SymmetryAxis,
    bool AlongSensor,
    string? From = null,
    TaughtOrientation? Taught = null)
{
    public static PinnedPose Of(PoseMeasure pose) =>
        new(pose.Name, pose.Axis, pose.Symmetry, pose.IsRound, pose.SpinAxis, pose.AlongSensor, pose.From, pose.Taught);

    /// <summary>Whether one of these poses gives the same numbers, once it is counted from this one's orientation.</summary>
    public bool IsAmong(IEnumerable<PoseMeasure> poses)
    {
        PoseMeasure own = new(Name)
        {
            Axis = Axis,
            Symmetry = Symmetry,
            IsRound = IsRound,
            SymmetryAxis = SymmetryAxis,
            AlongSensor = AlongSensor,
            From = From,
            Taught = Taught,
        };
        return poses.Any(pose => pose.Suits(own));
    }
}
