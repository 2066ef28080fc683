using Knack.Common;
using Knack.Motion;

namespace Knack.Poses;

/// <summary>Chooses among the orientations in which a symmetric part looks the same.</summary>
internal static class Symmetries
{
    /// <summary>The one that lies nearest to another orientation.</summary>
    public static Rotation Nearest(PoseMeasure pose, Rotation orientation, Rotation other)
    {
        if (!pose.IsSymmetric)
        {
            return orientation;
        }

        Rotation turn = other.Inverse * orientation;
        double spin = 2 * Axes.Degrees(turn.Along(pose.SpinAxis), turn.W);
        double kept = pose.IsRound ? 0 : Period.Wrap(spin, PoseMeasure.FullTurn / pose.Symmetry);
        return orientation * pose.SpinAxis.Turn(kept - spin);
    }

    /// <summary>
    /// For a part that lies on its side, such as a shaft, the one whose main axis is most nearly parallel to the frame's axis of
    /// that name. A sensor reports any spin, and with that the main axis would point anywhere.
    /// </summary>
    public static Rotation Upright(PoseMeasure pose, Rotation orientation)
    {
        if (!pose.IsSymmetric || pose.SpinAxis == pose.Axis)
        {
            return orientation;
        }

        Rotation main = pose.Axis.Vector();
        if (pose.IsRound)
        {
            Rotation wanted = orientation.Inverse.Apply(main);
            Rotation across = pose.SpinAxis.Vector() * main;
            return orientation * pose.SpinAxis.Turn(Axes.Degrees(wanted.Dot(across), wanted.Dot(main)));
        }

        return Enumerable.Range(0, pose.Symmetry)
            .Select(step => orientation * pose.SpinAxis.Turn(step * PoseMeasure.FullTurn / pose.Symmetry))
            .MaxBy(each => Math.Abs(each.Apply(main).Dot(main)));
    }
}
