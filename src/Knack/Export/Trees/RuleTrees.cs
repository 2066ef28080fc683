using System.Xml.Linq;
using Knack.Haptics;
using Knack.Hierarchy;
using static Knack.Export.TreeNodes;

namespace Knack.Export;

/// <summary>
/// The general form of a tree, which carries any policy. Its subtrees share one blackboard, with entries of their own for each
/// skill. This part does what <c>Execution</c> does between skills: guards, grasps and calls.
/// </summary>
internal sealed class RuleTrees(BehaviourTree file)
{
    private readonly Dictionary<Sense, SenseTrees> senses = [];
    private readonly Dictionary<string, XElement> calls = [];

    public TreeScript Entries { get; } = new(file.Export.Root.Skill.Arguments.Select(each => TreeText.ArgumentPort(each.Name)));

    public bool TracksGrasp => file.TracksGrasp;

    /// <summary>The entries of the readings that a guard could use, and that any move makes stale.</summary>
    private List<string> FreshEntries => field ??=
    [
        .. (from skill in file.Export.Skills
            from each in skill.GuardsInForce()
            where each.Guard.Sense is not null
            select Of(skill, each.Guard.Sense!).Fresh).Distinct(),
    ];

    public (XElement Run, XElement Skill) Main()
    {
        ExecutableSkill root = file.Export.Root;
        List<XElement> inputs = [.. root.Skill.Arguments.SelectMany(each => Of(root, each).Take())];
        XElement call = Call(root, []);
        XElement check = If($"!{Entries["passed", root.Skill.Name]}", CheckOf(root));
        XElement create = file.CallSharing("start", root.Skill.Name, [Script(Entries.Creation)]);
        return (
            Sequence([.. Scripts(TracksGrasp ? [$"{Holding} := false"] : []), create, .. inputs, call, check]),
            Sequence([new XElement(create), .. inputs.Select(each => new XElement(each)), new XElement(call)]));
    }

    public SenseTrees Of(ExecutableSkill skill, Sense sense) =>
        senses.TryGetValue(sense, out SenseTrees? known) ? known : senses[sense] = new(file, Entries, skill, sense);

    public ArgumentScript Of(ExecutableSkill skill, Parameter argument) => new(Entries, skill.Skill, argument);

    /// <summary>A skill's check, which hears its arguments.</summary>
    public IEnumerable<XElement> CheckOf(ExecutableSkill skill) =>
        [.. skill.Skill.Arguments.Select(each => Of(skill, each).Tell()), Check(skill.Skill.Success)];

    /// <summary>A preparation's step, or with <paramref name="isBasic"/> the basic behaviour, after its guards.</summary>
    /// <param name="skill">The skill that makes the move.</param>
    /// <param name="name">The behaviour or skill.</param>
    /// <param name="isBasic">Whether it is the basic behaviour.</param>
    /// <param name="forbidding">The skills under way whose guards apply, outermost first.</param>
    /// <param name="entryOf">Gives the entry with a parameter's value.</param>
    public IEnumerable<XElement> Make(
        ExecutableSkill skill, string name, bool isBasic, List<ExecutableSkill> forbidding, Func<Parameter, string> entryOf)
    {
        if (name == Behaviour.Void.Name)
        {
            return [];
        }

        IEnumerable<XElement> guards = forbidding.SelectMany(owner => owner.Guards[name].SelectMany(
            guard => guard.Sense is { } sense ? Of(owner, sense).Permit(guard) : [Failure]));
        if (!isBasic && skill.Subskill(name) is { } subskill)
        {
            List<string> given = [.. subskill.Skill.Arguments.Select(each => $"{Of(subskill, each).Entry} := {entryOf(each)}")];
            return [.. guards, .. Scripts(given), Call(subskill, forbidding)];
        }

        Behaviour behaviour = isBasic ? skill.Skill.Basic : skill.Behaviour(name);
        return
        [
            .. guards,
            .. Scripts([.. FreshEntries.Select(fresh => $"{fresh} := 0")]),
            .. behaviour.Parameters.Select(each => Give(behaviour.Varies(each.Name) ? "Vary" : "Parameter", each, entryOf(each))),
            .. Move(behaviour, isBasic, TracksGrasp),
        ];
    }

    /// <summary>A skill under the prohibitions of its callers and its own.</summary>
    private XElement Call(ExecutableSkill skill, List<ExecutableSkill> callers)
    {
        HashSet<string> started = skill.Started();
        List<ExecutableSkill> forbidding = [.. callers.Append(skill).Where(each => started.Any(each.Guards.Contains))];
        string key = string.Join('\0', forbidding.Prepend(skill).Select(each => each.Skill.Name));
        return new(calls.TryGetValue(key, out XElement? call)
            ? call
            : calls[key] = file.CallSharing("call", skill.Skill.Name, new PolicyTree(this, skill, forbidding).Steps()));
    }
}
