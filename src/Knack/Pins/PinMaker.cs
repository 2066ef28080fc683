using Knack.Haptics;
using Knack.Hierarchy;
using Knack.Perception;
using Knack.Rollouts;

namespace Knack.Pins;

/// <summary>Takes down what a skill would be run with now.</summary>
internal static class PinMaker
{
    /// <exception cref="InputException">It needs a classifier of the user's own.</exception>
    public static Pin Of(LearntSkill learnt, List<string> warnings, DateTimeOffset now, long rollout, double success)
    {
        List<ExecutableSkill> skills = learnt.Executable.WithCalled();
        Pin pin = new(Pin.PlainFormat, now, rollout, learnt.Version, success, warnings, [.. skills.Select(Of)]);

        // The seconds alone are worth a format that release 1.1.0 cannot read only if the skill is to minimise them.
        return learnt.Skill.Minimise != PlayObjective.None || skills.Exists(NeedsFormat3)
            ? pin with { Format = Pin.LatestFormat, SecondsPerRun = learnt.Learner.Assess().RunDuration?.Seconds }
            : pin;
    }

    public static string RecipeOf(SensingAction action) => Fingerprints.NameOf(action.Classifier ?? Recipes.Default);

    /// <summary>The parameters of a varied motion always have taught values.</summary>
    private static bool NeedsFormat3(ExecutableSkill skill) => skill.Policy.NeedsFormat3
        || skill.Skill.Arguments.Count > 0
        || skill.SensesInUse().Any(sense => sense.Poses.Count > 0)
        || skill.OwnBehaviours().Append(skill.Skill.Basic).SelectMany(behaviour => behaviour.Parameters)
            .Any(parameter => parameter.Taught is not null || parameter.HasKind);

    private static PinnedSkill Of(ExecutableSkill skill)
    {
        LearnerSetup setup = skill.Setup;
        return new(
            skill.Skill.Name,
            new(setup.Name, setup.Boredom, setup.Creativity, setup.Skills, setup.States, setup.Parts),
            skill.IsWellTrained(),
            skill.Policy,
            Of(skill, skill.Skill.Basic, StepKind.Basic),
            skill.Skill.Success,
            [.. skill.OwnBehaviours().Select(behaviour => Of(skill, behaviour, StepKind.Behave))],
            skill.Called().Select(each => each.Skill.Name)
                .ToDictionary(name => name, name => skill.Versions.Of((StepKind.Behave, name))),
            [.. SensesOf(skill).Select(sense => Of(skill, sense))],
            [.. skill.GuardsInForce().Select(each =>
                new PinnedGuard(each.Behaviour, each.Guard.Sense?.Action.Name, each.Guard.States, each.Guard.Range))],
            skill.Skill.CheckWiring,
            skill.Skill.Arguments.Count > 0 ? skill.Skill.Arguments : null);
    }

    /// <summary>
    /// Those in use, and the best classifier if none of them has one, so that a later prohibition can be sensed.
    /// </summary>
    private static List<Sense> SensesOf(ExecutableSkill skill)
    {
        List<Sense> used = [.. skill.SensesInUse()];
        return used.Exists(sense => sense.Action.Records) ? used :
        [
            .. used,
            .. skill.Senses.Where(sense => sense.Action.Records && !sense.IsDiscovered)
            .OrderByDescending(sense => sense.Profile.Accuracy)
                .Where(sense => FrozenClassifier.Write(sense.Classifier) is not null).Take(1),
        ];
    }

    /// <summary>A hint is only for play, so it is left out.</summary>
    private static PinnedBehaviour Of(ExecutableSkill skill, Behaviour behaviour, StepKind kind) => new(
        behaviour.Name,
        behaviour.Grasps,
        [.. behaviour.Parameters.Select(parameter => parameter with { Follows = null })],
        behaviour.Args?.GetRawText(),
        behaviour is { Trajectory: { } path, Varied: null }
            ? new(path.Channels, path.Time.ToArray(), path.Values.ToArray())
            : null,
        skill.Versions.Of((kind, behaviour.Name)),
        behaviour.Wiring,
        behaviour.Varied is { } varied ? PinnedVariation.Of(varied) : null);

    private static PinnedSense Of(ExecutableSkill skill, Sense sense)
    {
        SensingAction action = sense.Action;
        PinnedClassifier? classifier = !action.Records ? null : new(
            RecipeOf(action),
            action.Channels ?? [],
            FrozenClassifier.Write(sense.Classifier) ?? throw new InputException(
                $"'{action.Name}' has a classifier of your own, which is code and cannot be pinned. Use a built-in one, "
                + "or let the robot report the state."));
        return new(
            action.Name,
            action.SuitsGrasp,
            sense.States,
            sense.Profile.Accuracy,
            action.Measures is null ? null : skill.Seen.NormsOf(action).ConvertAll(PinnedMeasure.Of),
            classifier,
            skill.Versions.Of((StepKind.Sense, action.Name)),
            action.Wiring,
            sense.Poses.Count > 0 ? [.. sense.Poses.Select(PinnedPose.Of)] : null);
    }
}
