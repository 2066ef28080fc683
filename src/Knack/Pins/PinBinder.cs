using System.Text.Json;
using Knack.Haptics;
using Knack.Hierarchy;
using Knack.Perception;
using Knack.Plausibility;
using Knack.Rollouts;
using Knack.Skills;

namespace Knack.Pins;

/// <summary>Makes a pin ready to run under the project's present prohibitions and time-outs. It reads no history.</summary>
internal static class PinBinder
{
    /// <exception cref="InputException">The project contradicts the pin, or a classifier in it cannot be read.</exception>
    public static ExecutableSkill Bind(Pin pin, Repertoire repertoire)
    {
        string name = pin.Skills[0].Name;
        if (PinConflicts.Find(pin, repertoire) is [_, ..] conflicts)
        {
            throw new InputException(
                $"The project contradicts the pin of '{name}':\n  {string.Join("\n  ", conflicts)}"
                + $"\nUndo the edit, or play and then 'knack pin {name}' again, or 'knack pin {name} --undo'.");
        }

        Dictionary<string, Skill> frozen = pin.Skills.ToDictionary(each => each.Name, each => SkillOf(each, repertoire));
        Dictionary<string, ExecutableSkill> bound = [];
        foreach (PinnedSkill skill in pin.Skills)
        {
            bound[skill.Name] = Bind(skill, frozen, repertoire, called => skill.Calls.ContainsKey(called) ? bound[called] : null);
        }

        return bound[name];
    }

    /// <summary>The skill as it is declared now, with the pin's basic behaviour and arguments.</summary>
    private static Skill SkillOf(PinnedSkill pinned, Repertoire repertoire)
    {
        Skill now = repertoire.SkillNamed(pinned.Name);
        return now with { Basic = BehaviourOf(pinned.Basic, now.Basic), Arguments = pinned.Arguments ?? [] };
    }

    private static ExecutableSkill Bind(
        PinnedSkill pinned, Dictionary<string, Skill> frozen, Repertoire repertoire, Func<string, ExecutableSkill?> subskill)
    {
        Skill now = repertoire.SkillNamed(pinned.Name);
        List<Sense> senses = [.. pinned.Senses.Where(sense => PinConflicts.OfSense(sense, now, repertoire) is null)
            .Select(sense => SenseOf(sense, repertoire.Sensing.First(action => action.Name == sense.Name)))];
        List<(string Behaviour, Guard Guard)> guards = [.. pinned.Guards.Select(guard =>
            (guard.Behaviour, new Guard(senses.Find(sense => sense.Action.Name == guard.Sensing), guard.States, guard.Range)))];

        // A new prohibition may also be sensed by an action that needs no training. If none can sense it, it always refuses.
        senses.AddRange([.. repertoire.SensingOf(now).Where(action => !action.Records).Select(action => new Sense(action, []))
            .ExceptBy(senses.Select(sense => sense.Action.Name), sense => sense.Action.Name)]);
        guards.AddRange(Guard.Of(now with { Forbidden = [.. NewProhibitions(pinned, now)] }, senses)
            .SelectMany(each => each, (each, guard) => (each.Key, guard)));

        PinnedLearner learner = pinned.Learner;
        IEnumerable<Behaviour> behaviours = pinned.Behaviours
            .Select(each => BehaviourOf(each, repertoire.Behaviours.First(declared => declared.Name == each.Name)))
            .Concat(pinned.Calls.Keys.Select(name => new Behaviour(name) { Parameters = frozen[name].AsParameters }));
        return new(
            frozen[pinned.Name],
            senses,
            behaviours.ToDictionary(behaviour => behaviour.Name),
            () => pinned.Policy,
            subskill)
        {
            Guards = guards.ToLookup(each => each.Behaviour, each => each.Guard),
            Setup =
                new(learner.Name, learner.Boredom, learner.Creativity, learner.Skills, learner.States) { Parts = learner.Parts },
            IsWellTrained = () => pinned.WellTrained,
            Seen = SeenBy(pinned),
            Versions = VersionsOf(pinned),
        };
    }

    /// <summary>What the steps of its recorded runs are stamped with.</summary>
    public static PartVersions VersionsOf(PinnedSkill pinned)
    {
        IEnumerable<(StepKind Kind, string Name, string? Version)> parts =
        [
            .. pinned.Senses.Select(each => (StepKind.Sense, each.Name, each.Version)),
            .. pinned.Behaviours.Select(each => (StepKind.Behave, each.Name, each.Version)),
            .. pinned.Calls.Select(each => (StepKind.Behave, each.Key, each.Value)),
            (StepKind.Basic, pinned.Basic.Name, pinned.Basic.Version),
            (StepKind.Check, pinned.Check, PartVersions.Of("", pinned.CheckWiring)),
        ];
        Dictionary<(StepKind, string), string> versions = [];
        foreach ((StepKind kind, string name, string? version) in parts)
        {
            if (version is not null)
            {
                versions[(kind, name)] = version;
            }
        }

        return new(versions, pinned.Check, new Dictionary<string, long>());
    }

    /// <summary>The part of today's prohibitions that the pin does not enforce already.</summary>
    public static IEnumerable<Prohibition> NewProhibitions(PinnedSkill pinned, Skill now) =>
        from rule in now.Forbidden
        let known = pinned.Guards.Where(guard => guard.Behaviour == rule.Behaviour).ToList()
        where !known.Exists(guard => guard is { States: null, Range: null })
        let rest = new Prohibition(rule.Behaviour, [.. (rule.States ?? []).Except(known.SelectMany(guard => guard.States ?? []))])
        {
            Ranges = [.. rule.Ranges.Where(range => !known.Exists(guard => guard.Range == range))],
        }
        where rule.IsTotal || rest.States!.Count + rest.Ranges.Count > 0
        select rule.IsTotal ? rule : rest;

    private static Behaviour BehaviourOf(PinnedBehaviour pinned, Behaviour now)
    {
        VariedMotion? varied = pinned.Varied?.ToMotion(pinned.Parameters);
        return now with
        {
            Args = pinned.Args is null ? null : JsonElement.Parse(pinned.Args),
            Parameters = pinned.Parameters,
            Trajectory = pinned.Motion is { } path ? new(path.Channels, path.Time, path.Values) : varied?.Primitive.Generate(),
            Varied = varied,
        };
    }

    private static Sense SenseOf(PinnedSense pinned, SensingAction now)
    {
        PoseMeasure AsPinned(PoseMeasure pose) =>
            pose with { Taught = pinned.Poses?.FirstOrDefault(each => each.Name == pose.Name)?.Taught ?? pose.Taught };

        SensingAction action = now with { Poses = [.. now.Poses.Select(AsPinned)] };
        IStateClassifier? classifier = pinned.Classifier is { } frozen ? FrozenClassifier.Read(frozen.Bytes) : null;
        return new(action, pinned.States, pinned.Accuracy, classifier);
    }

    private static SeenMeasures SeenBy(PinnedSkill pinned) => new((sensing, measure) =>
    {
        IEnumerable<PinnedMeasure> known =
            pinned.Senses.Where(sense => sense.Name == sensing).SelectMany(sense => sense.Measures ?? []);
        return known.FirstOrDefault(each => measure.Is(each.Name, each.Period))?.ToNorm(measure) ?? new(measure);
    });
}
