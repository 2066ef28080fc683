using Knack.Robots.Yaml;

namespace Knack.Projects;

/// <summary>Reads the measures and ranges of a project file.</summary>
internal static class NumberReader
{
    private const double Largest = Measure.Largest;

    /// <summary>A sensing action with what its key 'measures' declares.</summary>
    public static SensingAction WithMeasures(SensingAction action, YamlValue? yaml, Func<YamlValue, string> name) =>
        action with { Measures = Measures(yaml, name) };

    /// <summary>A list of names, or names with their details.</summary>
    private static IReadOnlyList<Measure>? Measures(YamlValue? yaml, Func<YamlValue, string> name) => yaml is null ? null
        : yaml.Sequence is { } names ? [.. names.Select(each => new Measure(name(each)))]
        : [.. yaml.Entries().Select(entry => MeasureOf(name(entry.Key), entry.Value))];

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

    private static Measure MeasureOf(string name, YamlValue details) => new(name)
    {
        Period = details.Only("period", "min", "max")["period"]?.Number(-Largest, Largest),
        Min = details["min"]?.Number(-Largest, Largest),
        Max = details["max"]?.Number(-Largest, Largest),
    };
}
