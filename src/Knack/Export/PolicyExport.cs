using System.Text.Json.Nodes;
using Knack.Haptics;
using Knack.Hierarchy;

namespace Knack.Export;

/// <summary>What <c>run</c> would perform: a skill, pinned or not, and the skills that it calls.</summary>
internal sealed class PolicyExport
{
    /// <exception cref="InputException">It reads discovered measures.</exception>
    public PolicyExport(ExecutableSkill root, TimeSpan timeout)
    {
        (Root, Skills, Timeout) = (root, root.WithCalled(), timeout);
        string skill = root.Skill.Name;
        if (Skills.SelectMany(each => each.SensesInUse())
            .FirstOrDefault(sense => sense.Measures != sense.Action.Measures) is { } found)
        {
            throw new InputException(
                $"'{skill}' rests on measures that were discovered in the recordings of '{found.Action.Name}', "
                + $"which only Knack can read. Deploy it with 'knack pin {skill}', "
                + "and then 'knack run', 'knack attach' or the library.");
        }
    }

    public ExecutableSkill Root { get; }

    /// <summary><see cref="Root"/> first, then each skill that it calls, directly or not.</summary>
    public IReadOnlyList<ExecutableSkill> Skills { get; }

    /// <summary>How long a request may take, unless its behaviour or sensing action says otherwise.</summary>
    public TimeSpan Timeout { get; }

    /// <summary>Whether every skill senses once and nothing rests on a number, so that tables of states say it all.</summary>
    public bool FitsTables => Skills.All(skill => HasTable(skill)
        && skill.Skill.Arguments.Count == 0
        && skill.OwnBehaviours().Append(skill.Skill.Basic).All(behaviour => behaviour.Parameters.Count == 0)
        && skill.GuardsInForce().All(each => each.Guard.Range is null));

    /// <summary>Whether a reading could come to destroy a grasp, so that a tree must keep track of it.</summary>
    public bool TracksGrasp => Skills.Skip(Root.Policy.SensesOnce ? 1 : 0)
        .SelectMany(skill => skill.Policy.Sensing.Select(skill.Sense))
        .Concat(Skills.SelectMany(skill => skill.GuardsInForce()).Select(each => each.Guard.Sense))
        .Any(sense => sense?.Action.SuitsGrasp == false)
        && Skills.Any(skill => skill.OwnBehaviours().Append(skill.Skill.Basic).Any(each => each.Grasps));

    /// <summary>Whether a skill's policy is a table of states: it begins with its one reading, if it takes any.</summary>
    public static bool HasTable(ExecutableSkill skill) => skill.Policy.SensesOnce
        && (SenseOf(skill) is not { } sense
            || (sense.Action.Measures is null && skill.Policy.Match(_ => null).Needed is not null));

    /// <summary>A parameter's choices as the robot gets them.</summary>
    public static List<JsonNode> SentChoices(Parameter parameter) =>
        [.. Enumerable.Range(0, parameter.Choices!.Count).Select(place => parameter.ToJson(place))];

    /// <summary>The sense of a table, or null for <c>none</c>.</summary>
    public static Sense? SenseOf(ExecutableSkill skill) => skill.Policy.Sensing is [string name, ..] ? skill.Sense(name) : null;

    /// <summary>Every state of a table with its preparation, which is null where no way is known.</summary>
    public static IEnumerable<(string State, IReadOnlyList<string>? Preparation)> Rows(ExecutableSkill skill)
    {
        IReadOnlyList<string> states = SenseOf(skill)?.States ?? [SensingAction.AnyState];
        Policy table = skill.Policy.ToTable(_ => states);
        return states.Select(state => (state, (IReadOnlyList<string>?)table.Preparations.GetValueOrDefault(state)
            ?.Where(name => name != Behaviour.Void.Name).ToList()));
    }
}
