using Knack.Motion;

namespace Knack.Poses;

/// <summary>Notices a part that turns through the circle about the one axis whose angle cannot follow that.</summary>
internal static class MainAxis
{
    /// <summary>An axis that tilts by less than 25° counts as staying in place. This is the cosine.</summary>
    private const double Steady = 0.9;

    /// <summary>The share of the readings in which the axis has to stay in place.</summary>
    private const double Mostly = 0.9;

    /// <summary>The share of the readings that have to lie beyond a quarter turn.</summary>
    private const double Often = 0.1;

    /// <summary>The axis that the pose should declare, or null if nothing speaks for another.</summary>
    public static PoseAxis? Suggest(IReadOnlyList<PoseMeasure> poses, PoseMeasure pose, IEnumerable<Reading> readings)
    {
        List<Rotation> turns = [.. readings.Where(reading => reading.Poses is not null)
            .Select(reading => new PoseNumbers(poses, reading.Poses!).TurnOf(pose))
            .OfType<Rotation>()];
        PoseAxis middle = PoseTurns.MiddleOf(pose);
        int steady = turns.Count(turn => turn.Apply(middle.Vector()).Along(middle) > Steady);
        int far = turns.Count(turn => turn.AngleTo(Placement.Identity.Orientation) > Math.PI / 2);
        return far > Often * turns.Count && steady >= Mostly * turns.Count ? middle : null;
    }
}
