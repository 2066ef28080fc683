using Knack.Poses;
using Knack.Robots.Yaml;

namespace Knack.Projects;

/// <summary>Reads a measure of 'type: pose'.</summary>
internal static class PoseReader
{
    private const string Round = "round";

    public static IReadOnlyList<string> Keys { get; } =
        ["type", "taught", "axis", "symmetry", "symmetry-axis", "from", "along", .. PoseMeasure.Parts];

    public static PoseMeasure Read(string name, YamlValue details)
    {
        YamlValue? symmetry = details.Only(Keys)["symmetry"];
        return new(name)
        {
            Taught = details["taught"] is { } taught ? Orientation(taught) : null,
            Axis = Axis(details["axis"]) ?? PoseAxis.Z,
            Symmetry = symmetry is null or { Scalar: Round } ? 1 : Order(symmetry),
            IsRound = symmetry?.Scalar == Round,
            SymmetryAxis = Axis(details["symmetry-axis"]),
            From = details["from"]?.Text(),
            AlongSensor = details["along"]?.OneOf("set of axes", ["pose", "sensor"]) == "sensor",
            Limits = [.. PoseMeasure.Parts.Where(part => details[part] is not null)
                .Select(part => NumberReader.Range(part, details[part]!))],
        };
    }

    private static PoseAxis? Axis(YamlValue? yaml) =>
        yaml is null ? null : Enum.Parse<PoseAxis>(yaml.OneOf("axis", Axes.All.Select(Axes.Letter)), ignoreCase: true);

    private static int Order(YamlValue yaml) => yaml.Scalar?.All(char.IsAsciiDigit) == true
        ? yaml.Whole(1, PoseMeasure.MaxSymmetry)
        : throw yaml.Error("A symmetry is how many times in a whole turn the part looks the same, such as 4, or 'round'.");

    private static TaughtOrientation Orientation(YamlValue yaml) =>
        yaml.Sequence?.Select(part => part.Number(-Measure.Largest, Measure.Largest)).ToList() is [var x, var y, var z, var w]
            ? new(x, y, z, w)
            : throw yaml.Error("'taught' is a quaternion as [qx, qy, qz, qw], such as [0, 0, 0, 1].");
}
