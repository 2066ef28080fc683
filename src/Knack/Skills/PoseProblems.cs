using Knack.Common;

namespace Knack.Skills;

/// <summary>Finds what is wrong with a repertoire's poses.</summary>
internal static class PoseProblems
{
    public static IEnumerable<RepertoireProblem> Of(SensingAction action) =>
        from pose in action.Poses
        from problem in OfName(pose, action).Concat(OfOrientation(pose)).Concat(OfViewpoint(pose, action)).Concat(OfLimits(pose))
        select problem with { Path = ["sensing", action.Name, "measures", pose.Name, .. problem.Path] };

    /// <summary>
    /// Why a number that the user wrote for this measure has no fixed meaning, or null if it has one. A turn that is counted from
    /// a first reading would mean another orientation with every new store.
    /// </summary>
    public static string? Unanchored(string measure, IEnumerable<SensingAction> sensing)
    {
        PoseMeasure? untaught = sensing.SelectMany(action => action.Poses)
            .FirstOrDefault(pose => pose.Taught is null && pose.Turns.Any(turn => turn.Name == measure));
        return untaught is null
            ? null
            : $"'{measure}' is counted from the taught orientation, so give the pose '{untaught.Name}' its "
                + "'taught: [qx, qy, qz, qw]'. 'knack show' prints the one that play has used.";
    }

    private static IEnumerable<RepertoireProblem> OfName(PoseMeasure pose, SensingAction action)
    {
        List<string> plain = [.. action.PlainMeasures.Select(measure => measure.Name)];
        if (plain.Contains(pose.Name) || action.Poses.Count(other => other.Name == pose.Name) > 1)
        {
            yield return new($"The name '{pose.Name}' is used twice. Rename one.");
        }
        else if (pose.Measures.FirstOrDefault(part => plain.Contains(part.Name)) is { } taken)
        {
            yield return new($"The pose '{pose.Name}' gives the measure '{taken.Name}', which is also declared. Rename one.");
        }
    }

    private static IEnumerable<RepertoireProblem> OfOrientation(PoseMeasure pose)
    {
        if (pose.Taught is { IsUnit: false })
        {
            yield return new("'taught' is a quaternion of length 1, such as [0, 0, 0, 1].", "taught");
        }

        if (pose.Symmetry is < 1 or > PoseMeasure.MaxSymmetry || pose is { IsRound: true, Symmetry: > 1 })
        {
            yield return new($"A symmetry is either a whole number from 1 to {PoseMeasure.MaxSymmetry}, or round.", "symmetry");
        }

        if (pose is { SymmetryAxis: not null, IsSymmetric: false })
        {
            yield return new($"'{pose.Name}' has no 'symmetry'. Give it one, or remove 'symmetry-axis'.", "symmetry-axis");
        }
    }

    private static IEnumerable<RepertoireProblem> OfViewpoint(PoseMeasure pose, SensingAction action)
    {
        List<PoseMeasure> others = [.. action.Poses.Where(other => other.Name != pose.Name)];
        PoseMeasure? viewpoint = others.Find(other => other.Name == pose.From);
        if (pose is { From: null, AlongSensor: true })
        {
            yield return new("'along' is for a pose that is seen from another. Add 'from', or remove this.", "along");
        }
        else if (pose.From is { } name && viewpoint is null)
        {
            string advice = others.Count == 0 ? "It has no other." : Spelling.Suggest(name, others.Select(other => other.Name));
            yield return new($"'from' names another pose of '{action.Name}', and '{name}' is none. {advice}", "from");
        }
        else if (viewpoint?.From is not null)
        {
            yield return new($"'{viewpoint.Name}' is itself seen from another pose. Name one that has no 'from'.", "from");
        }
    }

    private static IEnumerable<RepertoireProblem> OfLimits(PoseMeasure pose)
    {
        foreach (string part in pose.Limits.Select(range => range.Measure))
        {
            string name = pose.NameOf(part);
            if (!pose.Measures.Any(measure => measure.Name == name))
            {
                yield return new($"The pose '{pose.Name}' has no '{part}' to limit.", part);
            }
            else if (pose.Taught is null && pose.Turns.Any(turn => turn.Name == name))
            {
                yield return new($"'{part}' is counted from the taught orientation, so its limits need 'taught'.", part);
            }
        }
    }
}
