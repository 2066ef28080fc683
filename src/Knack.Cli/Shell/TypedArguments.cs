using Knack.Skills;

namespace Knack.Cli;

/// <summary>A skill's arguments as people type them: NAME=VALUE.</summary>
internal static class TypedArguments
{
    /// <param name="skill">The skill.</param>
    /// <param name="assignments">What was typed.</param>
    /// <param name="example">A whole command that would do.</param>
    /// <exception cref="InputException">One is malformed, repeated, unknown, missing or not among its values.</exception>
    public static IReadOnlyDictionary<string, ArgumentValue> Read(Skill skill, IEnumerable<string> assignments, string example)
    {
        try
        {
            return SkillArguments.Checked(skill, Split(assignments));
        }
        catch (InputException wrong) when (skill.Arguments.Count > 0)
        {
            throw new InputException($"{wrong.Cause} Example: {example}", inner: wrong);
        }
    }

    /// <summary>An assignment for each argument, with its taught value or another that it may have.</summary>
    public static IEnumerable<string> Examples(Skill skill) =>
        SkillArguments.Chosen(skill, values: null).Select(each => $"{each.Key}={each.Value}");

    private static Dictionary<string, ArgumentValue> Split(IEnumerable<string> assignments)
    {
        Dictionary<string, ArgumentValue> given = [];
        foreach (string assignment in assignments)
        {
            if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, string value])
            {
                throw new InputException($"Give an argument as NAME=VALUE, and not as '{assignment}'. Nothing was moved.");
            }

            if (!given.TryAdd(name, value))
            {
                throw new InputException($"The argument '{name}' is given twice. Nothing was moved.");
            }
        }

        return given;
    }
}
