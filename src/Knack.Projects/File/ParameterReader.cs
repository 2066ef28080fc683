using Knack.Robots.Yaml;
using Knack.Skills;

namespace Knack.Projects;

/// <summary>Reads the parameters of behaviours and the arguments of skills.</summary>
internal static class ParameterReader
{
    private const double Largest = Measure.Largest;

    private static readonly string[] OfNumbers = ["min", "max", "step", "scale"];

    public static IReadOnlyList<string> ArgumentKeys { get; } = [.. OfNumbers, "choices", "taught"];

    public static IReadOnlyList<string> ParameterKeys { get; } = [.. ArgumentKeys, "follows"];

    public static IReadOnlyList<Parameter>? Parameters(YamlValue? yaml, Func<YamlValue, string> name) =>
        yaml is null ? null : [.. yaml.Entries().Select(entry => Read(name(entry.Key), entry.Value.Only(ParameterKeys), name))];

    public static IReadOnlyList<Parameter> Arguments(YamlValue? yaml, Func<YamlValue, string> name) =>
        [.. (yaml?.Entries() ?? []).Select(entry => Read(name(entry.Key), entry.Value.Only(ArgumentKeys), name))];

    /// <exception cref="InputException">It is not one of the parameter's values.</exception>
    public static void RequireValue(Parameter parameter, YamlValue yaml)
    {
        ArgumentValue value = parameter.Choices is null ? new(yaml.Number(parameter.Min, parameter.Max)) : new(yaml.Text());
        if (SkillArguments.ValueOf(parameter, value) is null)
        {
            throw yaml.Error($"'{parameter.Name}' must be {SkillArguments.RangeOf(parameter)}, but is {value}.");
        }
    }

    private static Parameter Read(string name, YamlValue details, Func<YamlValue, string> nameOfChoice)
    {
        Parameter parameter = details["choices"] is { } choices
            ? Parameter.OfChoices(name, [.. choices.Items().Select(nameOfChoice)])
            : OfNumber(name, details);
        if (parameter.Choices is not null && OfNumbers.FirstOrDefault(key => details[key] is not null) is { } unused)
        {
            throw details[unused]!.Error($"'{name}' has 'choices', so it takes no '{unused}'. Remove one of the two.");
        }

        double? taught = parameter.Choices is { } names && details["taught"] is { } choice
            ? parameter.PlaceOf(choice.OneOf("choice", names))
            : details["taught"]?.Number(-Largest, Largest);
        return parameter with { Taught = taught, Follows = details["follows"]?.Text() };
    }

    private static Parameter OfNumber(string name, YamlValue details)
    {
        double min = details.Required("min", "the smallest value that may be sent").Number(-Largest, Largest);
        double max = details.Required("max", "the largest value that may be sent").Number(-Largest, Largest);
        return new(name, min, max)
        {
            Step = details["step"]?.Number(-Largest, Largest),
            IsLogarithmic = details["scale"]?.OneOf("scale", ["linear", "log"]) == "log",
        };
    }
}
