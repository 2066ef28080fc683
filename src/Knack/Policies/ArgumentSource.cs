namespace Knack.Policies;

/// <summary>
/// To rules, an argument is a source of readings like a sensing action: a number is a measure, and a choice is a named state.
/// A run knows it from the start, and never reads it. The source's name is stored with policies, so its form stays.
/// </summary>
internal static class ArgumentSource
{
    private const string Prefix = "argument:";

    public static string Of(string argument) => Prefix + argument;

    public static bool Is(string source) => source.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>The name by which the user knows an argument or a sensing action.</summary>
    public static string NameOf(string source) => Is(source) ? source[Prefix.Length..] : source;

    public static List<SensingProfile> ProfilesOf(Skill skill) => [.. skill.Arguments.Select(ProfileOf)];

    public static SensingProfile ProfileOf(Parameter argument) =>
        new(Of(argument.Name), argument.Choices ?? [SensingAction.AnyState], 1)
        {
            Measures = argument.Choices is null ? [new(argument.Name) { Min = argument.Min, Max = argument.Max }] : null,
        };

    /// <summary>What a source gives, or null if it is a sensing action or the values lack it.</summary>
    public static Reading? ReadingOf(string source, IReadOnlyDictionary<string, ArgumentValue> values)
    {
        if (!Is(source) || !values.TryGetValue(NameOf(source), out ArgumentValue value))
        {
            return null;
        }

        return value.Choice is { } choice
            ? new(choice)
            : new(SensingAction.AnyState) { Measures = new Dictionary<string, double> { [NameOf(source)] = value.Number } };
    }
}
