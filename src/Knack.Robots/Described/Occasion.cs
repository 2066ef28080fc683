using System.Globalization;

namespace Knack.Robots;

/// <summary>What a described world's formulas and regions see besides its measures.</summary>
/// <param name="State">The true state.</param>
/// <param name="Request">The behaviour under way, or void. Its parameters hide arguments of the same name.</param>
/// <param name="Arguments">The skill's arguments, as the robot has heard them.</param>
internal readonly record struct Occasion(string State, Behaviour Request, IReadOnlyDictionary<string, ArgumentValue> Arguments)
{
    /// <summary>The project may let Knack choose a parameter, or fix it under <c>args</c>.</summary>
    public static ArgumentValue? Given(Behaviour behaviour, string parameter)
    {
        if (behaviour.Values.TryGetValue(parameter, out double chosen))
        {
            return behaviour.Choices.TryGetValue(parameter, out string? choice) ? new(choice) : new ArgumentValue(chosen);
        }

        return behaviour.Args?.Field(parameter)?.AsArgument();
    }

    /// <summary>A number, or a choice that is written as one. Null for any other choice.</summary>
    public static double? NumberIn(ArgumentValue value) => value.Choice switch
    {
        null => value.Number,
        string text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) => number,
        _ => null,
    };

    public double Number(string name) => Interval.Any.Clamp(NumberIn(ValueOf(name))
        ?? throw new RobotFaultException($"In the described world, '{name}' must be a number, but it is '{ValueOf(name)}'."));

    /// <summary>Whether a region allows this state and these choices.</summary>
    public bool IsCoveredBy(Region region)
    {
        foreach ((string name, IReadOnlyList<string> allowed) in region.Choices)
        {
            if (!allowed.Contains(ValueOf(name).ToString()))
            {
                return false;
            }
        }

        return region.States?.Contains(State) ?? true;
    }

    private ArgumentValue ValueOf(string name)
    {
        if (Given(Request, name) is { } parameter)
        {
            return parameter;
        }

        string user = Request.IsVoid ? "a check or sensing action needs the" : $"'{Request.Name}' needs the parameter or";
        return Arguments.TryGetValue(name, out ArgumentValue argument)
            ? argument
            : throw new RobotFaultException($"In the described world, {user} argument '{name}', which was not given.");
    }
}
