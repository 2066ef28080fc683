using Knack.Files;

namespace Knack.Motion;

/// <summary>
/// What a parameter changes at one end of a motion, as its name tells: <c>goal_x</c> shifts a column, and <c>start_turn_z</c>
/// turns the orientation. Pins and rules hold these names, so their meaning stays.
/// </summary>
/// <param name="End"><see cref="Start"/> or <see cref="Goal"/>.</param>
/// <param name="Part">A column, an axis of the position, or one of <see cref="Turns"/>.</param>
internal sealed record MotionAspect(string End, string Part)
{
    public const string Start = "start", Goal = "goal", Duration = "duration";

    private static readonly string[] Axes = ["x", "y", "z"];

    /// <summary>Turns about the fixed axes, in degrees. They are made in this order.</summary>
    public static IReadOnlyList<string> Turns { get; } = ["turn_x", "turn_y", "turn_z"];

    public string ParameterName => $"{End}_{Part}";

    /// <returns>Null if the name is not that of a shift or a turn.</returns>
    public static MotionAspect? Of(string parameter) =>
        parameter.Split('_', 2) is [(Start or Goal) and var end, var part] ? new(end, part) : null;

    /// <summary>The column that it names, or null. The position is x, y and z too, whatever its columns are called.</summary>
    public int? ColumnIn(MovementPrimitive motion)
    {
        List<string> channels = [.. motion.Channels];
        int column = channels.IndexOf(Part);
        if (column < 0)
        {
            column = channels.FindIndex(name => ColumnNames.Key(name) == ColumnNames.Key(Part));
        }

        if (column >= 0)
        {
            return column;
        }

        int axis = Array.IndexOf(Axes, Part);
        return axis >= 0 && motion.Columns.Position.Length > 0 ? motion.Columns.Position[axis] : null;
    }
}
