using Knack.Skills;

namespace Knack.Learning.Guided.Model;

/// <summary>A named state or a number that the sensing actions tell of a situation.</summary>
/// <param name="Sensors">The sensing actions that read it. Those that classify the same states share one variable.</param>
/// <param name="States">Its named states, or null for a number.</param>
/// <param name="Measure">Its measure, or null for named states.</param>
internal sealed record Variable(int[] Sensors, string[]? States, Measure? Measure)
{
    /// <summary>The skill's argument that it stands for. That is known from the start, and nothing changes it.</summary>
    public Parameter? Argument { get; init; }

    /// <summary>Its value in a rollout with these arguments, or NaN if they do not give it one that it may have.</summary>
    public double ValueAmong(IReadOnlyDictionary<string, ArgumentValue> arguments)
    {
        if (Argument is null
            || !arguments.TryGetValue(Argument.Name, out ArgumentValue given)
            || SkillArguments.ValueOf(Argument, given) is not { } value)
        {
            return double.NaN;
        }

        // States are sorted by name, whereas choices stand in the order of the project.
        return States is null ? value : Array.IndexOf(States, Argument.ChoiceAt(value));
    }
}
