using System.Xml.Linq;
using static Knack.Export.TreeNodes;

namespace Knack.Export;

/// <summary>
/// A file of BehaviorTree.CPP 4 XML that does what <c>Execution</c> does in a run. The library lets a later file replace
/// a tree of the same ID, so each tree but the exported skill's two is named after its content.
/// </summary>
internal sealed class BehaviourTree
{
    private readonly OrderedDictionary<string, XElement> trees = [];
    private readonly List<string> graspSharing = [];

    private BehaviourTree(PolicyExport export) => (Export, TracksGrasp) = (export, export.TracksGrasp);

    public PolicyExport Export { get; }

    public bool TracksGrasp { get; }

    /// <exception cref="InputException">The library could not load it.</exception>
    public static string Write(PolicyExport export)
    {
        BehaviourTree file = new(export);
        (string run, string skill) = (TreeText.Id("run", export.Root.Skill.Name), TreeText.Id("skill", export.Root.Skill.Name));
        (XElement Run, XElement Skill) main =
            TableTrees.CanCarry(export) ? new TableTrees(file).Main(skill) : new RuleTrees(file).Main();
        List<XElement> all = [Tree(run, main.Run), Tree(skill, main.Skill), .. file.trees.Values.Reverse()];
        IReadOnlyList<Parameter> arguments = export.Root.Skill.Arguments;
        IEnumerable<TreeModel.Interface> interfaces =
        [
            new(run, arguments, SharesGrasp: false),
            new(skill, arguments, file.TracksGrasp),
            .. file.graspSharing.Select(id => new TreeModel.Interface(id, [], file.TracksGrasp)),
        ];
        XElement root = new(
            "root",
            new XAttribute("BTCPP_format", "4"),
            new XAttribute("main_tree_to_execute", run),
            all,
            TreeModel.Of(all, interfaces));
        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root}\n";
    }

    /// <summary>Adds a subtree that shares only the grasp. Writing its caller's state would turn a running Switch.</summary>
    public XElement CallApart(string prefix, string name, IEnumerable<XElement> steps)
    {
        string id = Define(prefix, name, steps, TracksGrasp ? Holding : "");
        graspSharing.AddRange(graspSharing.Contains(id) ? [] : [id]);
        return SubTree(id, TracksGrasp);
    }

    /// <summary>Adds a subtree that shares its caller's whole blackboard.</summary>
    public XElement CallSharing(string prefix, string name, IEnumerable<XElement> steps) =>
        Node("SubTree", ("ID", Define(prefix, name, steps, "")), ("_autoremap", "true"));

    private static XElement Tree(string id, XElement body) => new("BehaviorTree", new XAttribute("ID", id), body);

    private string Define(string prefix, string name, IEnumerable<XElement> steps, string ports)
    {
        XElement body = Sequence(steps);
        string id = TreeText.Id(prefix, name, ports + body.ToString(SaveOptions.DisableFormatting));
        trees.TryAdd(id, Tree(id, body));
        return id;
    }
}
