using Knack.Common;
using static System.FormattableString;

namespace Knack.Skills;

/// <summary>Finds what is wrong with the declaration of a parameter, or with a skill's arguments.</summary>
internal static class ParameterProblems
{
    public const int MaxChoices = 64;

    /// <summary>Finer steps than so many in a range would be lost in rounding.</summary>
    private const double MostSteps = 1e9;

    /// <returns>The cause, or null if nothing is wrong.</returns>
    public static string? Of(Parameter parameter) => parameter switch
    {
        { Choices: { } choices } when choices.Count is < 2 or > MaxChoices || choices.Distinct().Count() < choices.Count =>
            $"List from 2 to {MaxChoices} choices, and each only once. A fixed value belongs under 'args'.",
        { Choices: { } choices } when parameter is not { Min: 0, Step: null, IsLogarithmic: false }
            || parameter.Max != choices.Count - 1 => "A parameter with choices has no range, step or scale of its own.",
        _ when !(parameter.Min < parameter.Max && double.IsFinite(parameter.Max - parameter.Min)) =>
            "'min' must be below 'max'. A fixed value belongs under 'args'.",
        { IsLogarithmic: true, Min: <= 0 } => "On a logarithmic scale, 'min' must be above 0.",
        { Step: { } step } when !(step * MostSteps >= parameter.Max - parameter.Min && parameter.Highest > parameter.Min) =>
            "'step' must be above 0, and fit between 'min' and 'max' from one to a billion times.",
        { Spacing: { } step, Taught: { } taught } when !Grid.Holds(taught, parameter.Min, step) =>
            Invariant($"The taught value {taught} of '{parameter.Name}' is not among its values, ")
            + $"{SkillArguments.RangeOf(parameter)}.",
        _ => null,
    };

    public static IEnumerable<RepertoireProblem> OfArguments(Repertoire repertoire, Skill skill)
    {
        const int Most = NumberProblems.MaxParameters;
        if (skill.Arguments.Count > Most || skill.Arguments.DistinctBy(each => each.Name).Count() < skill.Arguments.Count)
        {
            yield return new($"A skill has at most {Most} arguments, each with a name of its own.", "arguments");
        }

        HashSet<string> taken = [.. repertoire.SensingOf(skill)
            .SelectMany(action => (action.Measures ?? []).Select(measure => measure.Name).Append(action.Name))];
        foreach (Parameter argument in skill.Arguments)
        {
            if ((Of(argument) ?? OfArgument(argument, taken)) is { } cause)
            {
                yield return new(cause, "arguments", argument.Name);
            }
        }
    }

    private static string? OfArgument(Parameter argument, HashSet<string> taken) => argument switch
    {
        _ when taken.Contains(argument.Name) =>
            $"'{argument.Name}' is also a measure or a sensing action, so a rule could not tell them apart. Rename one.",
        { Follows: not null } => "An argument is given by the caller, so it takes no 'follows'.",
        _ when argument.Taught < argument.Min || argument.Taught > argument.Max =>
            $"The taught value of '{argument.Name}' must be {SkillArguments.RangeOf(argument)}.",
        _ => null,
    };
}
