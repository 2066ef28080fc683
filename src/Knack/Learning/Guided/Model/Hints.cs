namespace Knack.Learning.Guided.Model;

/// <summary>What the project says of its behaviours beyond their names, in the model's numbers. All of it may be wrong.</summary>
internal sealed class Hints(Vocabulary words)
{
    /// <summary>For each parameter of the basic behaviour, the variable that it is said to follow, or −1.</summary>
    public int[] Followed => field ??= [.. words.ParametersOf(words.Basic).Select(FollowedBy)];

    /// <summary>The variable that a parameter is said to follow, or −1.</summary>
    public int FollowedBy(Parameter parameter) => words.Numbers.FirstOrDefault(v => IsCalled(v, parameter.Follows), -1);

    /// <summary>Whether a name is that of a variable's measure, with or without its sensing action.</summary>
    private bool IsCalled(int v, string? name) =>
        words.MeasureOf(v) is var own && (name == own.Measure || name == $"{own.Sensing}.{own.Measure}");
}
