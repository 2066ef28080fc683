using System.Collections.ObjectModel;
using System.Globalization;
using Knack.Common;
using static System.FormattableString;

namespace Knack.Skills;

/// <summary>Checks, draws and converts the values of a skill's arguments.</summary>
internal static class SkillArguments
{
    public static IReadOnlyDictionary<string, ArgumentValue> None => ReadOnlyDictionary<string, ArgumentValue>.Empty;

    /// <summary>What a caller has given, in the declared order and forms.</summary>
    /// <exception cref="InputException">One is unknown, missing or not among its values.</exception>
    public static IReadOnlyDictionary<string, ArgumentValue> Checked(
        Skill skill, IReadOnlyDictionary<string, ArgumentValue> given)
    {
        List<string> declared = [.. skill.Arguments.Select(each => each.Name)];
        if (given.Keys.Except(declared).FirstOrDefault() is { } unknown)
        {
            string advice = declared.Count == 0 ? "It takes none." : Spelling.Suggest(unknown, declared);
            throw new InputException($"The skill '{skill.Name}' has no argument '{unknown}'. {advice} Nothing was moved.");
        }

        return ByName(skill, each => given.TryGetValue(each.Name, out ArgumentValue value)
            ? ValueOf(each, value) ?? throw Refusal(skill, each, $"but is {(value.Choice is null ? value : $"'{value}'")}")
            : throw Refusal(skill, each, "and was not given"));
    }

    /// <summary>Whether some values include an allowed one for each of a skill's arguments.</summary>
    public static bool Allows(Skill skill, IReadOnlyDictionary<string, ArgumentValue> values) => skill.Arguments.All(
        each => values.TryGetValue(each.Name, out ArgumentValue value) && ValueOf(each, value) is not null);

    /// <summary>Values for a rollout of play, each spread evenly over its range on its scale.</summary>
    /// <param name="skill">The skill.</param>
    /// <param name="isTaught">Whether the reset prepares the taught situation, which gets any taught values.</param>
    /// <param name="random">Is not used unless the skill has arguments.</param>
    public static IReadOnlyDictionary<string, ArgumentValue> Draw(Skill skill, bool isTaught, Random random) =>
        ByName(skill, each => isTaught && each.Taught is { } taught ? taught : each.Draw(random));

    /// <summary>The values that a calling skill has chosen. One that it has left out is neutral.</summary>
    public static IReadOnlyDictionary<string, ArgumentValue> Chosen(Skill skill, IReadOnlyDictionary<string, double>? values) =>
        ByName(skill, each => each.ChosenFrom(values));

    /// <summary>The value as a parameter has it, or null if the declaration does not allow it.</summary>
    public static double? ValueOf(Parameter declared, ArgumentValue given)
    {
        if (declared.Choices is { } choices)
        {
            bool IsSameNumber(string choice) => NumberIn(choice) == NumberIn(given.ToString());
            return declared.PlaceOf(given.ToString()) ?? declared.PlaceOf(choices.FirstOrDefault(IsSameNumber) ?? "");
        }

        double number = given.Choice is { } text ? NumberIn(text) : given.Number;
        bool isOnGrid = declared.Step is not { } step || Grid.Holds(number, declared.Min, step);
        return number >= declared.Min && number <= declared.Max && isOnGrid ? declared.Nearest(number) : null;
    }

    /// <summary>Its values in words, such as "0 to 200 in steps of 5".</summary>
    public static string RangeOf(Parameter declared) => declared switch
    {
        { Choices: { } choices } => $"one of {string.Join(", ", choices)}",
        { Step: { } step } => Invariant($"{declared.Min} to {declared.Highest} in steps of {step}"),
        _ => Invariant($"{declared.Min} to {declared.Max}"),
    };

    private static IReadOnlyDictionary<string, ArgumentValue> ByName(Skill skill, Func<Parameter, double> valueOf)
    {
        static ArgumentValue Of(Parameter declared, double value) =>
            declared.ChoiceAt(value) is { } choice ? new(choice) { Declared = declared } : new(value) { Declared = declared };
        return skill.Arguments.Count == 0
            ? None
            : skill.Arguments.ToDictionary(each => each.Name, each => Of(each, valueOf(each)));
    }

    private static double NumberIn(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

    private static InputException Refusal(Skill skill, Parameter declared, string fact) =>
        new($"The argument '{declared.Name}' of '{skill.Name}' must be {RangeOf(declared)}, {fact}. Nothing was moved.");
}
