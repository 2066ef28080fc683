using Knack.Robots.Yaml;

namespace Knack.Projects;

/// <summary>Reads the measures, parameters and ranges of a project file.</summary>
internal static class NumberReader
{
    private const double Largest = Measure.Largest;

    public static IReadOnlyList<string> ParameterKeys { get; } = ["min", "max", "taught", "follows"];

    /// <summary>A list of names, or names with their details.</summary>
    public static IReadOnlyList<Measure>? Measures(YamlValue? yaml, Func<YamlValue, string> name) => yaml is null ? null
        : yaml.Sequence is { } names ? [.. names.Select(each => new Measure(name(each)))]
        : [.. yaml.Entries().Select(entry => MeasureOf(name(entry.Key), entry.Value))];

    public static IReadOnlyList<Parameter>? Parameters(YamlValue? yaml, Func<YamlValue, string> name) =>
        yaml is null ? null : [.. yaml.Entries().Select(entry => ParameterOf(name(entry.Key), entry.Value))];

    /// <summary>For each measure, a range or a list of ranges.</summary>
    public static IReadOnlyList<MeasureRange> Ranges(YamlValue yaml) =>
    [
        .. yaml.Entries().SelectMany(
            entry => entry.Value.OneOrMore() is [_, ..] ranges ? ranges : throw entry.Value.Error("List at least one range."),
            (entry, range) => Range(entry.Key.Text(), range)),
    ];

    public static MeasureRange Range(string measure, YamlValue bounds) => new(
        measure,
        bounds.Only("min", "max")["min"]?.Number(-Largest, Largest),
        bounds["max"]?.Number(-Largest, Largest));

    private static Parameter ParameterOf(string name, YamlValue details)
    {
        details.Only(ParameterKeys);
        double min = details.Required("min", "the smallest value that may be sent").Number(-Largest, Largest);
        double max = details.Required("max", "the largest value that may be sent").Number(-Largest, Largest);
        return new(name, min, max)
        {
            Taught = details["taught"]?.Number(-Largest, Largest),
            Follows = details["follows"]?.Text(),
        };
    }

    private static Measure MeasureOf(string name, YamlValue details) => new(name)
    {
        Period = details.Only("period", "min", "max")["period"]?.Number(-Largest, Largest),
        Min = details["min"]?.Number(-Largest, Largest),
        Max = details["max"]?.Number(-Largest, Largest),
    };
}
