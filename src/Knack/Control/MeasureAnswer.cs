using Knack.Common;

namespace Knack.Control;

/// <summary>Holds a robot's numbers and poses against those that its sensing action declares.</summary>
internal static class MeasureAnswer
{
    /// <summary>
    /// The plain numbers in the declared order, with NaN for one that could not be measured, and the poses as they were given.
    /// </summary>
    /// <exception cref="RobotFaultException">The answer has no measures, lacks one, or has an unknown one.</exception>
    public static Reading Read(Sensation answer, SensingAction action)
    {
        RequireNames(answer, action);
        return new(SensingAction.AnyState)
        {
            Measures = action.PlainMeasures.ToDictionary(each => each.Name, each => NumberIn(answer, action, each.Name)),
            Poses = action.Poses.Count == 0
                ? null
                : action.Poses.ToDictionary(each => each.Name, each => PoseIn(answer, action, each.Name)),
        };
    }

    /// <summary>The names of an answer's numbers and poses.</summary>
    public static List<string> NamesIn(Sensation answer) => [.. answer.Measures?.Keys ?? [], .. answer.Poses?.Keys ?? []];

    private static void RequireNames(Sensation answer, SensingAction action)
    {
        List<string> declared = [.. action.Answered];
        if (answer is { Measures: null, Poses: null })
        {
            string instead = answer.State is null ? "a recording" : $"the state '{answer.State}'";
            throw new RobotFaultException(
                $"The robot answered '{action.Name}' with {instead}, "
                + $"but it is declared to give the measures {Words.List(declared)}.");
        }

        List<string> given = NamesIn(answer);
        if (given.Except(declared).FirstOrDefault() is { } unknown)
        {
            throw new RobotFaultException(
                $"The robot answered '{action.Name}' with the measure '{unknown}', which is not among its 'measures'. "
                + Spelling.Suggest(unknown, declared));
        }

        if (declared.Except(given).FirstOrDefault() is { } missing)
        {
            throw new RobotFaultException(
                $"The robot's answer to '{action.Name}' lacks the measure '{missing}'. "
                + "Send null for a number that could not be measured.");
        }
    }

    private static double NumberIn(Sensation answer, SensingAction action, string name)
    {
        if (answer.Poses?.GetValueOrDefault(name) is not null)
        {
            throw new RobotFaultException(
                $"The robot answered '{action.Name}' with a pose for '{name}', which is declared to be a number. "
                + $"Declare it as '{name}: {{type: pose}}'.");
        }

        return answer.Measures?.GetValueOrDefault(name) is { } value && double.IsFinite(value) ? value : double.NaN;
    }

    /// <summary>A connection cannot tell a missing pose from a missing number, so null may come as either.</summary>
    private static MeasuredPose? PoseIn(Sensation answer, SensingAction action, string name)
    {
        if (answer.Measures?.GetValueOrDefault(name) is { } number && !double.IsNaN(number))
        {
            throw new RobotFaultException(
                $"The robot answered '{action.Name}' with a number for '{name}', which is declared to be a pose. "
                + "Send [x, y, z, qx, qy, qz, qw].");
        }

        return answer.Poses?.GetValueOrDefault(name) is { IsFinite: true } pose ? pose : null;
    }
}
