using System.Xml.Linq;
using static Knack.TreeNodes;

namespace Knack;

/// <summary>
/// Writes a policy as BehaviorTree.CPP 4 XML that does what <see cref="Performance"/> does in a run. Each skill is a subtree.
/// So is each guard, and a skill that callers with different prohibitions use has one subtree for each.
/// </summary>
internal sealed class BehaviourTree
{
    private readonly List<XElement> trees = [];
    private readonly HashSet<string> ids = [];
    private readonly Dictionary<(Pupil Skill, string Wardens), string> skillTrees = [];
    private readonly Dictionary<(Sense Sense, string Behaviour), string> guardTrees = [];
    private readonly PolicyExport export;

    /// <summary>Whether a reading could come to destroy a grasp, so that the trees must keep track of it.</summary>
    private readonly bool tracksGrasp;

    private BehaviourTree(PolicyExport export)
    {
        this.export = export;
        IEnumerable<Sense?> laterSenses = export.Skills.Skip(1).Select(PolicyExport.SenseOf)
            .Concat(export.Skills.SelectMany(PolicyExport.Guards).Select(each => each.Guard.Sense));
        tracksGrasp = laterSenses.Any(sense => sense?.Action.SuitsGrasp == false)
            && export.Skills.Any(skill => PolicyExport.Behaviours(skill).Append(skill.Skill.Basic).Any(each => each.Grasps));
    }

    public static string Write(PolicyExport export) => new BehaviourTree(export).Write();

    private string Write()
    {
        string main = Define("run", export.Root.Skill.Name, Run);
        XElement root = new(
            "root",
            new XAttribute("BTCPP_format", "4"),
            new XAttribute("main_tree_to_execute", main),
            trees,
            Model(tracksGrasp ? trees.Skip(1).Select(tree => tree.Attribute("ID")!.Value) : []));
        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root}\n";
    }

    /// <summary>Adds a tree ahead of those that its steps call.</summary>
    private string Define(string prefix, string name, Func<IEnumerable<XElement>> steps)
    {
        string id = TreeText.Id(prefix, name, ids);
        XElement tree = new("BehaviorTree", new XAttribute("ID", id));
        trees.Add(tree);
        tree.Add(Sequence(steps()));
        return id;
    }

    private IEnumerable<XElement> Run()
    {
        if (tracksGrasp)
        {
            yield return Script($"{Holding} := false");
        }

        yield return Call(export.Root, []);
        yield return Check(export.Root.Skill.Success);
    }

    /// <summary>A skill under the prohibitions of its callers and its own.</summary>
    private XElement Call(Pupil skill, List<Pupil> callers)
    {
        HashSet<string> started = PolicyExport.Started(skill);
        List<Pupil> wardens = [.. callers.Append(skill).Where(warden => started.Any(warden.Guards.Contains))];
        (Pupil, string) key = (skill, string.Join('\0', wardens.Select(warden => warden.Skill.Name)));
        if (!skillTrees.TryGetValue(key, out string? id))
        {
            skillTrees[key] = id = Define("skill", skill.Skill.Name, () => Perform(skill, wardens));
        }

        return SubTree(id, tracksGrasp);
    }

    private IEnumerable<XElement> Perform(Pupil skill, List<Pupil> wardens)
    {
        Dictionary<string, IReadOnlyList<string>> branches = PolicyExport.Branches(skill).ToDictionary();
        IEnumerable<XElement> preparation = PolicyExport.SenseOf(skill) is { } sense
            ? [.. Read(skill, sense), Switch(sense, state => Sequence(Prepare(skill, branches[state], wardens, (sense, state))))]
            : Prepare(skill, branches[SensingAction.AnyState], wardens, null);
        return skill.Skill.Basic.IsVoid ? preparation : preparation.Concat(Move(skill.Skill.Basic, isBasic: true));
    }

    /// <summary>One state's preparation, up to the guards on the basic behaviour. The reading lasts one step.</summary>
    private List<XElement> Prepare(Pupil skill, IReadOnlyList<string> names, List<Pupil> wardens, (Sense, string)? fresh)
    {
        List<XElement> steps = [];
        foreach (string name in names)
        {
            steps.AddRange(Permit(name, wardens, fresh));
            steps.AddRange(skill.Servants.TryGetValue(name, out Pupil? servant)
                ? [Call(servant, wardens)]
                : Move(skill.Behaviour(name), isBasic: false));
            fresh = null;
        }

        return [.. steps, .. Permit(skill.Skill.Basic.Name, wardens, fresh)];
    }

    private IEnumerable<XElement> Permit(string name, List<Pupil> wardens, (Sense Sense, string State)? fresh)
    {
        foreach (Pupil warden in wardens)
        {
            foreach (IGrouping<Sense?, Guard> guards in warden.Guards[name].GroupBy(guard => guard.Sense))
            {
                HashSet<string> forbidden = [.. guards.SelectMany(guard => guard.States ?? [])];
                if (guards.Key is not { } sense || (sense == fresh?.Sense && forbidden.Contains(fresh.Value.State)))
                {
                    yield return Failure;
                }
                else if (sense != fresh?.Sense)
                {
                    yield return Guard(name, warden, sense, forbidden);
                }
                else if (sense.Action.Reports is null)
                {
                    yield return RequireSure;
                }
            }
        }
    }

    private XElement Guard(string behaviour, Pupil warden, Sense sense, HashSet<string> forbidden)
    {
        if (!guardTrees.TryGetValue((sense, behaviour), out string? id))
        {
            guardTrees[(sense, behaviour)] = id = Define("may", behaviour, () =>
                [.. Read(warden, sense), RequireSure, Switch(sense, state => forbidden.Contains(state) ? Failure : Success)]);
        }

        return SubTree(id, tracksGrasp);
    }

    private IEnumerable<XElement> Read(Pupil skill, Sense sense) => tracksGrasp && !sense.Action.SuitsGrasp
        ? [Require($"!{Holding}"), Sense(skill.Skill, sense)]
        : [Sense(skill.Skill, sense)];

    /// <summary>Only a basic behaviour is trusted to let go.</summary>
    private IEnumerable<XElement> Move(Behaviour behaviour, bool isBasic) => tracksGrasp && (behaviour.Grasps || isBasic)
        ? [Behave(behaviour), Script($"{Holding} = {(behaviour.Grasps ? "true" : "false")}")]
        : [Behave(behaviour)];
}
