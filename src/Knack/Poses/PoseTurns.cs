using Knack.Motion;

namespace Knack.Poses;

/// <summary>
/// Splits a turn from the taught orientation into one about each of the part's axes (Tait-Bryan angles). The outer and the inner
/// one run through the whole circle, and the middle one from −90° to 90°.
/// </summary>
/// <remarks>
/// The main axis is the outer one, so that turning a part on the table changes only that angle, whichever face it lies on. Swing
/// and twist would lose the angle of a part that lies upside down. An axis of symmetry has to be the inner one, because only then
/// do the other two angles not depend on which of the equal orientations the sensor reports.
/// </remarks>
internal static class PoseTurns
{
    /// <summary>Beyond this middle angle the other two axes nearly coincide, and noise would split a turn among them.</summary>
    private const double LockDegrees = 80;

    /// <summary>The degrees about x, y and z.</summary>
    public static double[] Of(PoseMeasure pose, Rotation turn)
    {
        (PoseAxis outer, PoseAxis inner) = OrderOf(pose);
        PoseAxis middle = MiddleOf(pose);
        int sign = outer.Next() == middle ? 1 : -1;
        double Entry(PoseAxis row, PoseAxis column) => turn.Apply(column.Vector()).Along(row);

        double[] degrees = new double[Axes.All.Count];
        double cosine = double.Hypot(Entry(middle, inner), Entry(inner, inner));
        degrees[(int)middle] = Axes.Degrees(sign * Entry(outer, inner), cosine);
        if (Math.Abs(degrees[(int)middle]) <= LockDegrees)
        {
            degrees[(int)outer] = Axes.Degrees(-sign * Entry(middle, inner), Entry(inner, inner));
            degrees[(int)inner] = Axes.Degrees(-sign * Entry(outer, middle), Entry(outer, outer));
        }
        else if (pose.IsSymmetric)
        {
            degrees[(int)inner] = Axes.Degrees(sign * Entry(middle, outer), Entry(middle, middle));
        }
        else
        {
            degrees[(int)outer] = Axes.Degrees(sign * Entry(inner, middle), Entry(middle, middle));
        }

        return degrees;
    }

    /// <summary>The axis whose angle does not run through the whole circle.</summary>
    public static PoseAxis MiddleOf(PoseMeasure pose)
    {
        (PoseAxis outer, PoseAxis inner) = OrderOf(pose);
        return Axes.Third(outer, inner);
    }

    private static (PoseAxis Outer, PoseAxis Inner) OrderOf(PoseMeasure pose)
    {
        if (!pose.IsSymmetric)
        {
            return (pose.Axis, pose.Axis.Next());
        }

        return (pose.SpinAxis == pose.Axis ? pose.Axis.Next() : pose.Axis, pose.SpinAxis);
    }
}
