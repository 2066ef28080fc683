using Knack.Robots.Yaml;

namespace Knack.Projects;

/// <summary>Reads the measures and ranges of a project file.</summary>
internal static class NumberReader
{
    private const double Largest = Measure.Largest;

    public static IReadOnlyList<string> MeasureKeys { get; } = ["type", "period", "min", "max"];

    /// <summary>A sensing action with what its key 'measures' declares.</summary>
    public static SensingAction WithMeasures(SensingAction action, YamlValue? yaml, Func<YamlValue, string> name)
    {
        if (yaml is null or { Sequence: not null })
        {
            return action with { Measures = yaml?.Items().Select(each => new Measure(name(each))).ToList() };
        }

        ILookup<bool, (YamlValue Key, YamlValue Value)> entries = yaml.Entries().ToLookup(entry => IsPose(entry.Value));
        return action with
        {
            Measures = [.. entries[false].Select(entry => MeasureOf(name(entry.Key), entry.Value))],
            Poses = [.. entries[true].Select(entry => PoseReader.Read(name(entry.Key), entry.Value))],
        };
    }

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

    private static bool IsPose(YamlValue details) => details["type"]?.OneOf("type", ["number", "pose"]) == "pose";

    private static Measure MeasureOf(string name, YamlValue details) => new(name)
    {
        Period = details.Only(MeasureKeys)["period"]?.Number(-Largest, Largest),
        Min = details["min"]?.Number(-Largest, Largest),
        Max = details["max"]?.Number(-Largest, Largest),
    };
}
