using System.Text.Json;
using Knack.Common;
using Knack.Motion;
using static System.FormattableString;

namespace Knack.Skills;

/// <summary>Finds what is wrong with the parameters by which a motion is to be varied.</summary>
internal static class VariationProblems
{
    /// <summary>In degrees. An orientation is reached the short way, so a larger turn would go the other way round.</summary>
    private const double HalfTurn = 180;

    /// <param name="behaviour">The behaviour with its other parameters.</param>
    /// <param name="motion">Its motion.</param>
    /// <param name="varied">The parameters that are to vary it.</param>
    /// <returns>The first parameter that is wrong and the cause, or null if none is.</returns>
    public static (string Parameter, string Cause)? First(Behaviour behaviour, MovementPrimitive motion, List<Parameter> varied)
    {
        foreach ((int place, Parameter parameter) in varied.Index())
        {
            string? cause = OfRange(parameter)
                ?? OfMeaning(parameter, motion)
                ?? OfRepeat(parameter, varied[..place], motion)
                ?? OfClash(parameter, behaviour, behaviour.Parameters.Count + place + 1);
            if (cause is not null)
            {
                return (parameter.Name, cause);
            }
        }

        return null;
    }

    /// <summary>The keys in the project file under which a parameter of a motion is declared.</summary>
    public static string[] PathOf(string motion, string parameter) => MotionAspect.Of(parameter) is { } aspect
        ? ["motions", motion, "vary", aspect.End, aspect.Part]
        : ["motions", motion, "vary", parameter];

    private static string? OfRange(Parameter parameter) => parameter switch
    {
        { Choices: not null } => $"'{parameter.Name}' is a number, so it takes no 'choices'. Give it 'min', 'max' and 'step'.",
        _ when !(parameter.Min < parameter.Max) => "'min' must be below 'max'.",
        _ when parameter.Taught < parameter.Min || parameter.Taught > parameter.Max =>
            $"The taught value of '{parameter.Name}' must be {SkillArguments.RangeOf(parameter)}.",
        _ => ParameterProblems.Of(parameter),
    };

    private static string? OfMeaning(Parameter parameter, MovementPrimitive motion)
    {
        if (parameter.Name == MotionAspect.Duration)
        {
            return OfDuration(parameter, motion);
        }

        if (MotionAspect.Of(parameter.Name) is not { } aspect)
        {
            return $"'{parameter.Name}' is no part of a motion. Name it 'duration', or 'goal_' or 'start_' and a column.";
        }

        double reach = Math.Max(Math.Abs(parameter.Min), Math.Abs(parameter.Max));
        return aspect.ColumnIn(motion) is { } column ? OfShift(column, reach, motion) : OfTurn(aspect.Part, reach, motion);
    }

    private static string? OfDuration(Parameter duration, MovementPrimitive motion)
    {
        if (duration.Min < MovementPrimitive.ShortestSeconds || duration.Max > MovementPrimitive.LongestSeconds)
        {
            return Invariant($"A motion takes from a millisecond to a day, but this allows {duration.Min} to {duration.Max} s. ")
                + Invariant($"It was taught with {motion.Seconds:0.###} s.");
        }

        return motion.Fits(duration.Max) ? null : MovementPrimitive.TooLong(duration.Max);
    }

    private static string? OfShift(int column, double reach, MovementPrimitive motion)
    {
        if (!motion.Columns.Plain.Contains(column))
        {
            return $"'{motion.Channels[column]}' is part of an orientation, which cannot be shifted column by column. "
                + "Vary 'turn_x', 'turn_y' or 'turn_z', which are turns about the fixed axes in degrees.";
        }

        double farthest = Math.Max(Math.Abs(motion.Start[column]), Math.Abs(motion.Goal[column])) + reach;
        return farthest <= MotionDimension.LargestValue ? null : "The shift would take the motion beyond ±1e15.";
    }

    private static string? OfTurn(string part, double reach, MovementPrimitive motion)
    {
        int orientations = motion.Columns.Orientations.Count;
        if (!MotionAspect.Turns.Contains(part))
        {
            List<string> known = [.. motion.Columns.Plain.Select(column => motion.Channels[column])];
            known.AddRange(orientations == 1 ? MotionAspect.Turns : []);
            string advice = orientations == 1 && ColumnRoles.IsEulerAngle(part)
                ? "To turn its orientation, vary 'turn_x', 'turn_y' or 'turn_z', in degrees."
                : Spelling.Suggest(part, known);
            return $"The motion has no column '{part}'. {advice}";
        }

        return orientations switch
        {
            0 => $"The motion has no orientation to turn. Its columns are {string.Join(", ", motion.Channels)}.",
            > 1 => "The motion has more than one orientation, so it is unclear which to turn. Teach a motion for each hand.",
            _ => reach < HalfTurn ? null : "A turn is in degrees, and must stay below 180 either way.",
        };
    }

    private static string? OfRepeat(Parameter parameter, List<Parameter> earlier, MovementPrimitive motion)
    {
        string Meaning(Parameter each) =>
            MotionAspect.Of(each.Name) is { } aspect && aspect.ColumnIn(motion) is { } column
                ? (aspect with { Part = motion.Channels[column] }).ParameterName
                : each.Name;
        return earlier.Find(other => Meaning(other) == Meaning(parameter)) is { } same
            ? $"'{parameter.Name}' varies the same as '{same.Name}'. Remove one of the two."
            : null;
    }

    private static string? OfClash(Parameter parameter, Behaviour behaviour, int count)
    {
        string name = parameter.Name;
        if (behaviour.Parameters.Any(other => other.Name == name))
        {
            return $"This makes '{name}' a parameter of '{behaviour.Name}', which declares one of that name too. Rename that.";
        }

        if (behaviour.Args is { ValueKind: JsonValueKind.Object } args && args.TryGetProperty(name, out _))
        {
            return $"This makes '{name}' a parameter of '{behaviour.Name}', which has it under 'args' too. "
                + "A value there does not change the path, so rename or remove it.";
        }

        return count <= NumberProblems.MaxParameters
            ? null
            : $"A behaviour has at most {NumberProblems.MaxParameters} parameters, with those that vary its motion.";
    }
}
