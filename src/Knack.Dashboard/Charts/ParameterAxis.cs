using Knack.Policies;

namespace Knack.Dashboard;

/// <summary>
/// The ticks and title of an axis. A learner plots a choice by its place and a logarithmic parameter by its logarithm, and people
/// should see the names and the values.
/// </summary>
internal sealed record ParameterAxis(string Title, IReadOnlyList<double>? Ticks, Func<double, string> Label)
{
    private const int MostTicks = 6;

    /// <param name="name">What the learner calls the number.</param>
    /// <param name="axis">Its scale.</param>
    /// <param name="parameters">Those that it may be.</param>
    public static ParameterAxis Of(string name, Axis axis, IEnumerable<Parameter> parameters)
    {
        foreach (Parameter parameter in parameters)
        {
            if (parameter is { Choices: { } choices } && name == parameter.Name)
            {
                return new(name, Spaced(0, choices.Count - 1, 1), place => parameter.ChoiceAt(place)!);
            }

            if (parameter.IsLogarithmic && name == $"log({parameter.Name})")
            {
                return new(parameter.Name, Decades(axis), position => PolicyText.Number(Math.Exp(position)));
            }
        }

        return new(name, null, axis.Label);
    }

    /// <returns>Null if the axis holds fewer than two powers of ten.</returns>
    private static List<double>? Decades(Axis axis)
    {
        double decade = Math.Log(10);
        List<double> ticks = Spaced((int)Math.Ceiling(axis.Low / decade), (int)Math.Floor(axis.High / decade), decade);
        return ticks.Count < 2 ? null : ticks;
    }

    private static List<double> Spaced(int first, int last, double unit)
    {
        int count = Math.Max(0, last - first + 1);
        int stride = Math.Max(1, (int)Math.Ceiling((double)count / MostTicks));
        return [.. Enumerable.Range(0, count).Where(place => place % stride == 0).Select(place => (first + place) * unit)];
    }
}
