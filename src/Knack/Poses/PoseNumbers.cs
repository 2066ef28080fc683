using Knack.Common;
using Knack.Motion;

namespace Knack.Poses;

/// <summary>The one definition of the numbers that a sensing action's poses stand for.</summary>
/// <param name="poses">The poses as they are declared, each with its taught orientation if that is known.</param>
/// <param name="given">The poses as the robot gave them.</param>
internal sealed class PoseNumbers(IReadOnlyList<PoseMeasure> poses, IReadOnlyDictionary<string, MeasuredPose?> given)
{
    /// <summary>Rounding to so many decimals keeps the errors of arithmetic from passing for movement.</summary>
    private const int Decimals = 9;

    /// <summary>A smaller turn is zero. The rounding of a taught orientation leaves up to 0.00012°.</summary>
    private const double LeastDegrees = 2e-4;

    /// <summary>Every measure of every pose, with NaN for those of a pose that is no reading.</summary>
    public IEnumerable<KeyValuePair<string, double>> All() => poses.SelectMany(Of);

    /// <summary>The orientation that this reading would teach, or null if it does not show the pose.</summary>
    public TaughtOrientation? AsTaught(PoseMeasure pose) =>
        Seen(pose) is { } seen ? TaughtOrientation.Of(Symmetries.Upright(pose, seen.Orientation)) : null;

    /// <summary>The pose's turn from its taught orientation, in its own axes, or null if either is unknown.</summary>
    public Rotation? TurnOf(PoseMeasure pose) => pose.Taught?.Rotation.Inverse * Seen(pose)?.Orientation;

    private static double Rounded(double value) => Math.Round(value, Decimals) + 0.0;

    private IEnumerable<KeyValuePair<string, double>> Of(PoseMeasure pose)
    {
        Rotation? position = Seen(pose)?.Position;
        foreach (PoseAxis axis in Axes.All)
        {
            double along = position?.Along(axis) ?? double.NaN;
            yield return new(pose.PositionAlong(axis), pose.From is null ? along : Rounded(along));
        }

        double[]? degrees = TurnOf(pose) is { } turn ? PoseTurns.Of(pose, turn) : null;
        foreach (Measure measure in pose.Turns)
        {
            PoseAxis axis = Axes.All.First(each => pose.TurnAbout(each) == measure.Name);
            double angle = Period.Wrap(degrees?[(int)axis] ?? double.NaN, measure.Period);
            yield return new(measure.Name, Math.Abs(angle) < LeastDegrees ? 0 : Rounded(angle));
        }
    }

    private Placement? Seen(PoseMeasure pose)
    {
        Placement? own = Placement.Of(given.GetValueOrDefault(pose.Name));
        if (pose.From is null)
        {
            return own;
        }

        if (own is null || Viewpoint(poses.First(other => other.Name == pose.From)) is not { } viewpoint)
        {
            return null;
        }

        Placement seen = viewpoint.Inverse * own.Value;
        return pose.AlongSensor ? seen with { Position = viewpoint.Orientation.Apply(seen.Position) } : seen;
    }

    /// <summary>A symmetric part's axes would jump between readings, so those nearest to the taught ones are used.</summary>
    private Placement? Viewpoint(PoseMeasure pose) => Seen(pose) is { } seen && pose.Taught is { } taught
        ? seen with { Orientation = Symmetries.Nearest(pose, seen.Orientation, taught.Rotation) }
        : null;
}
