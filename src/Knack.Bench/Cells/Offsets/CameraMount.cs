namespace Knack.Bench.Cells.Offsets;

/// <summary>How a camera's axes and unit relate to the robot's, whose lengths are in metres.</summary>
/// <param name="Axes">For each of the robot's axes, the camera's axis that shows it.</param>
/// <param name="Gains">For each of the robot's axes, what the camera reads for one metre along it.</param>
internal sealed record CameraMount(int[] Axes, double[] Gains)
{
    public static CameraMount Aligned { get; } = new([0, 1, 2], [1, 1, 1]);

    /// <summary>The table's two axes swapped or not, each axis in either direction, and all in millimetres.</summary>
    public static CameraMount AnyInMillimetres(Random laws) =>
        new(laws.Chance(0.5) ? [0, 1, 2] : [1, 0, 2], [1000 * laws.Sign(), 1000 * laws.Sign(), 1000 * laws.Sign()]);

    /// <summary>The name of the measure that shows one of the robot's axes of a thing, such as <c>part_y</c>.</summary>
    public string NameOf(string thing, int axis) => $"{thing}_{"xyz"[Axes[axis]]}";

    /// <summary>The camera's numbers for a point, in the order of its own axes.</summary>
    public double[] Show(ReadOnlySpan<double> point)
    {
        double[] shown = new double[point.Length];
        for (int axis = 0; axis < point.Length; axis++)
        {
            shown[Axes[axis]] = Gains[axis] * point[axis];
        }

        return shown;
    }

    /// <summary>One coordinate of a thing as the robot needs it.</summary>
    public double Find(CellNumbers seen, string thing, int axis) => seen[NameOf(thing, axis)] / Gains[axis];
}
