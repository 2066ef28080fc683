using System.Text.Json;
using Knack.Common;
using Knack.Skills;

namespace Knack.Pins;

/// <summary>
/// Finds where the project now says something else than a pin. Motions and recordings are no part of that, since they are
/// learnt; nor are prohibitions and time-outs, which apply as they are now.
/// </summary>
internal static class PinConflicts
{
    private const string Rewired = "has other settings under 'rosbridge'";

    public static List<string> Find(Pin pin, Repertoire repertoire) =>
    [
        .. pin.Skills.SelectMany(pinned => repertoire.Skills.FirstOrDefault(skill => skill.Name == pinned.Name) is { } skill
            ? OfSkill(pinned, skill, repertoire)
            : [$"The skill '{pinned.Name}' is gone."]).Distinct(),
    ];

    /// <summary>Says of each argument that the project has widened since which values the pin still keeps to.</summary>
    public static IEnumerable<string> Limits(Pin pin, Repertoire repertoire) =>
        from old in pin.Skills[0].Arguments ?? []
        join now in repertoire.SkillNamed(pin.Skills[0].Name).Arguments on old.Name equals now.Name
        where Allows(now, old) && !Allows(old, now)
        select $"The pin was made for '{old.Name}' being {SkillArguments.RangeOf(old)}, and refuses any other value. "
            + "To use the wider range, play and pin again.";

    private static IEnumerable<string> OfSkill(PinnedSkill pinned, Skill skill, Repertoire repertoire)
    {
        IEnumerable<string?> conflicts =
        [
            pinned.Basic.Name == skill.Basic.Name
                ? OfBehaviour(pinned.Basic, skill.Basic)
                : $"The basic behaviour of '{skill.Name}' is no longer '{pinned.Basic.Name}'.",
            pinned.Check != skill.Success ? $"The check of '{skill.Name}' is no longer '{pinned.Check}'."
                : IsRewired(pinned.CheckWiring, skill.CheckWiring) ? $"The check '{pinned.Check}' {Rewired}."
                : null,
            pinned.Policy.MaxReadings <= skill.MaxReadings ? null
                : $"'max-readings' of '{skill.Name}' is below the pin's {pinned.Policy.MaxReadings}.",
            pinned.Policy.MaxTries <= skill.MaxTries ? null
                : $"'max-tries' of '{skill.Name}' is below the pin's {pinned.Policy.MaxTries}.",
            .. OfArguments(pinned.Arguments ?? [], skill),
            .. pinned.Behaviours.Select(each => each.Name).Concat(pinned.Calls.Keys)
                .Where(name => skill.Behaviours?.Contains(name) == false)
                .Select(name => $"'{name}' is no longer among the behaviours of '{skill.Name}'."),
            .. pinned.Behaviours.Select(each =>
                OfBehaviour(each, repertoire.Behaviours.FirstOrDefault(now => now.Name == each.Name))),
            .. pinned.Senses
                .Where(each => pinned.Policy.Sensing.Contains(each.Name)
                    || pinned.Guards.Any(guard => guard.Sensing == each.Name))
                .Select(each => OfSense(each, skill, repertoire)),
        ];
        return conflicts.OfType<string>();
    }

    /// <summary>Why a pinned sensing action cannot be used, or null if it can.</summary>
    public static string? OfSense(PinnedSense pinned, Skill skill, Repertoire repertoire)
    {
        if (repertoire.SensingOf(skill).FirstOrDefault(action => action.Name == pinned.Name) is not { } now)
        {
            return $"'{pinned.Name}' is no longer among the sensing actions of '{skill.Name}'.";
        }

        string? difference = OfSettings(pinned, now)
            ?? (pinned.Measures is null ? OfStates(pinned, now, skill) : OfMeasures(pinned, now));
        return difference is null ? null : $"The sensing action '{pinned.Name}' {difference}.";
    }

    private static string? OfSettings(PinnedSense pinned, SensingAction now)
    {
        bool answersAlike = now.Records == (pinned.Classifier is not null) && (now.Measures is null) == (pinned.Measures is null);
        (bool Differs, string How)[] settings =
        [
            (!answersAlike, "gives another kind of answer"),
            (IsRewired(pinned.Wiring, now.Wiring), Rewired),
            (now.SuitsGrasp != pinned.SuitsGrasp, "has another 'suits-grasp'"),
            (pinned.Classifier?.Channels.ToHashSet().SetEquals(now.Channels ?? []) == false, "has other 'channels'"),
            (now.Classifier is not null && pinned.Classifier?.Recipe != PinMaker.RecipeOf(now), "has another 'classifier'"),
        ];
        return settings.Where(each => each.Differs).Select(each => each.How).FirstOrDefault();
    }

    private static string? OfStates(PinnedSense pinned, SensingAction now, Skill skill)
    {
        bool areDiscovered = now.Records && skill.DiscoversStates;
        return !areDiscovered && pinned.States.Except(now.Reports ?? skill.States).FirstOrDefault() is { } state
            ? $"no longer has the state '{state}'"
            : null;
    }

    private static string? OfMeasures(PinnedSense pinned, SensingAction now)
    {
        IReadOnlyList<PinnedPose> poses = pinned.Poses ?? [];
        if (poses.FirstOrDefault(old => !old.IsAmong(now.Poses)) is { } pose)
        {
            return $"no longer has the pose '{pose.Name}' as it was";
        }

        // A new pose may give a measure the name of a plain one, but not its meaning.
        List<Measure> kept = [.. now.Measures!.Where(each => each.Pose is null || poses.Any(old => old.Name == each.Pose))];
        return pinned.Measures!.FirstOrDefault(old => !kept.Exists(each => each.Is(old.Name, old.Period))) is { } measure
            ? $"no longer has the measure '{measure.Name}' as it was"
            : null;
    }

    private static string? OfBehaviour(PinnedBehaviour pinned, Behaviour? now)
    {
        string? difference = now is null ? "is gone"
            : !AreEqual(pinned.Args, now.Args) ? "has other 'args'"
            : IsRewired(pinned.Wiring, now.Wiring) ? Rewired
            : pinned.Grasps != now.Grasps ? "has another 'grasps'"
            : OfParameters(pinned, now);
        return difference is null ? null : $"The behaviour '{pinned.Name}' {difference}.";
    }

    /// <summary>A motion that may vary more than it did is no conflict, since the robot gets the same paths as before.</summary>
    private static string? OfParameters(PinnedBehaviour pinned, Behaviour now)
    {
        List<Parameter> sent = [.. pinned.Parameters.ExceptBy(pinned.Varied?.Parameters ?? [], each => each.Name)];
        if (sent.Count != now.ArgParameters.Count || !AllowAll(now.ArgParameters, sent))
        {
            return "has other 'parameters', or a narrower range";
        }

        // Today's leeway is applied to the pin's motion, so that other demonstrations change nothing.
        bool isCovered = pinned.Varied?.ToMotion(pinned.Parameters) is not { } motion
            || AllowAll(now.Leeway?.For(motion.Primitive) ?? [], motion.Parameters);
        return isCovered ? null : "has a motion whose 'vary' allows less than it did";
    }

    private static IEnumerable<string> OfArguments(IReadOnlyList<Parameter> pinned, Skill skill)
    {
        foreach (Parameter old in pinned.Where(old => !AllowAll(skill.Arguments, [old])))
        {
            yield return skill.Arguments.Any(each => each.Name == old.Name)
                ? $"The argument '{old.Name}' of '{skill.Name}' no longer has all the pin's values, "
                    + $"{SkillArguments.RangeOf(old)}."
                : $"The argument '{old.Name}' of '{skill.Name}' is gone.";
        }

        foreach (Parameter added in skill.Arguments.ExceptBy(pinned.Select(old => old.Name), each => each.Name))
        {
            yield return $"'{skill.Name}' has the new argument '{added.Name}', which the pin would ignore.";
        }
    }

    private static bool AllowAll(IReadOnlyList<Parameter> now, IEnumerable<Parameter> pinned) =>
        pinned.All(old => now.Any(each => each.Name == old.Name && Allows(each, old)));

    /// <summary>Whether every value of one declaration is a value of another.</summary>
    private static bool Allows(Parameter outer, Parameter inner)
    {
        if (outer.Choices is not null || inner.Choices is not null)
        {
            return outer.Choices is not null && inner.Choices?.All(outer.Choices.Contains) == true;
        }

        bool isOnSteps = outer.Step is not { } step
            || (inner.Step is { } own && Grid.Holds(inner.Min, outer.Min, step) && Grid.Holds(own, 0, step));
        return isOnSteps && outer.Min <= inner.Min && outer.Max >= inner.Highest;
    }

    private static bool IsRewired(string? pinned, string? now) => pinned is not null && now is not null && pinned != now;

    private static bool AreEqual(string? pinned, JsonElement? now) => pinned == now?.GetRawText()
        || (pinned is not null && now is { } args && JsonElement.DeepEquals(JsonElement.Parse(pinned), args));
}
