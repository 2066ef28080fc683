using Knack.Motion;

namespace Knack.Skills;

/// <summary>How far a motion may be varied, as it was declared. It is known even where the motion is not loaded.</summary>
/// <param name="Declared">The parameters whose ranges do not depend on the motion.</param>
/// <param name="DurationShift">The seconds by which the taught duration may change either way, if it was declared so.</param>
internal sealed record MotionLeeway(IReadOnlyList<Parameter> Declared, double? DurationShift = null)
{
    /// <summary>The ends of a range of durations are rounded to nanoseconds, so that 2.1 − 0.5 is 1.6.</summary>
    private const int Digits = 9;

    /// <summary>Its parameters. One without a taught value gets the value that changes the motion least.</summary>
    public List<Parameter> For(MovementPrimitive motion)
    {
        List<Parameter> parameters = [.. Declared];
        if (DurationShift is { } shift)
        {
            double shortest = Math.Round(motion.Seconds - shift, Digits);
            double longest = Math.Round(motion.Seconds + shift, Digits);
            parameters.Add(new(MotionAspect.Duration, shortest, longest));
        }

        return parameters.ConvertAll(parameter => WithTaught(parameter, motion));
    }

    private static Parameter WithTaught(Parameter parameter, MovementPrimitive motion)
    {
        bool isSound = ParameterProblems.Of(parameter) is null;
        double unchanged = parameter.Name == MotionAspect.Duration ? motion.Seconds : 0;
        return isSound ? parameter with { Taught = parameter.Taught ?? parameter.Nearest(unchanged) } : parameter;
    }
}
