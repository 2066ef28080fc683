using Knack.Motion;
using Knack.Robots.Yaml;
using Knack.Skills;

namespace Knack.Projects;

/// <summary>Reads the <c>vary</c> of a motion.</summary>
internal static class VaryReader
{
    public const string Key = "vary";

    private static readonly string[] Keys = [MotionAspect.Goal, MotionAspect.Start, MotionAspect.Duration];

    /// <returns>Null if nothing is varied.</returns>
    public static MotionLeeway? Read(YamlValue? vary)
    {
        List<Parameter> parameters = [];
        double? durationShift = null;
        foreach ((string name, YamlValue key, YamlValue value) in Entries(vary))
        {
            if (value.Mapping is not null)
            {
                YamlValue alone = new(key.File, key.Line) { Mapping = [(key, value)] };
                parameters.Add(ParameterReader.Parameters(alone, each => each.Text())![0] with { Name = name });
            }
            else if (name == MotionAspect.Duration)
            {
                durationShift = Shift(value);
            }
            else
            {
                parameters.Add(new(name, -Shift(value), Shift(value)));
            }
        }

        return parameters.Count == 0 && durationShift is null ? null : new(parameters, durationShift);
    }

    /// <summary>The key that declares a parameter.</summary>
    public static YamlValue KeyOf(YamlValue vary, string parameter) => Entries(vary).First(each => each.Name == parameter).Key;

    private static IEnumerable<(string Name, YamlValue Key, YamlValue Value)> Entries(YamlValue? vary)
    {
        foreach ((YamlValue key, YamlValue value) in vary?.Only(Keys).Entries() ?? [])
        {
            if (key.Text() == MotionAspect.Duration)
            {
                yield return (MotionAspect.Duration, key, value);
                continue;
            }

            if (value.Mapping is null)
            {
                throw value.Error($"Give each column that may be shifted, such as {key.Text()}: {{x: 0.05, y: 0.05}}.");
            }

            foreach ((YamlValue part, YamlValue range) in value.Mapping)
            {
                yield return (new MotionAspect(key.Text(), part.Text()).ParameterName, part, range);
            }
        }
    }

    private static double Shift(YamlValue yaml) => yaml.Number(-Measure.Largest, Measure.Largest) is > 0 and var shift
        ? shift
        : throw yaml.Error("A number allows that shift either way, so it must be above 0. For one side, give 'min' and 'max'.");
}
