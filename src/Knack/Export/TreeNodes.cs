using System.Text.Json;
using System.Xml.Linq;

namespace Knack;

/// <summary>The XML of single nodes: BehaviorTree.CPP's own, and the three that the host registers.</summary>
internal static class TreeNodes
{
    /// <summary>The blackboard entry that tells whether the hand holds the object.</summary>
    public const string Holding = "holding";

    private const int MostCases = 6;

    /// <summary>Switches nest, and the loader refuses XML that is more than 256 levels deep.</summary>
    private const int MostStates = 240 * MostCases;

    public static XElement Failure => new("AlwaysFailure");

    public static XElement Success => new("AlwaysSuccess");

    /// <summary>Fails unless this tree's reading is beyond doubt.</summary>
    public static XElement RequireSure => Require("sure");

    public static XElement Require(string condition) => Node("ScriptCondition", ("code", condition));

    public static XElement Script(string code) => Node("Script", ("code", code));

    public static XElement Sense(Skill skill, Sense sense) => Node(
        "Sense",
        ("skill", TreeText.Port(skill.Name)),
        ("sensing", TreeText.Port(sense.Action.Name)),
        ("states", string.Join(';', TreeText.Labels(sense.States))),
        ("state", "{state}"),
        ("sure", "{sure}"));

    /// <summary>Bare JSON would stand in braces, and so be taken for a blackboard entry.</summary>
    public static XElement Behave(Behaviour behaviour) => Node(
        "Behave",
        ("behaviour", TreeText.Port(behaviour.Name)),
        ("args", behaviour.Args is { } args ? $"json:{JsonSerializer.Serialize(args)}" : null));

    public static XElement Check(string name) => Node("Check", ("check", TreeText.Port(name)));

    /// <summary>A subtree shares only the grasp. Writing the caller's state would turn its running Switch.</summary>
    public static XElement SubTree(string id, bool sharesGrasp) =>
        Node("SubTree", ("ID", id), (Holding, sharesGrasp ? $"{{{Holding}}}" : null));

    public static XElement Sequence(IEnumerable<XElement> steps) => steps.ToList() switch
    {
        [] => Success,
        [XElement only] => only,
        var several => new("Sequence", several),
    };

    /// <summary>Runs the branch of the state that <see cref="Sense"/> found.</summary>
    /// <exception cref="InputException">There are too many states.</exception>
    public static XElement Switch(Sense sense, Func<string, XElement> branch) => sense.States.Count <= MostStates
        ? Switch([.. TreeText.Labels(sense.States).Zip(sense.States.Select(branch))])
        : throw new InputException(
            $"'{sense.Action.Name}' has more than {MostStates} states, too many for a behaviour tree. Export it as JSON.");

    /// <summary>The ports of the host's nodes and of the subtrees, which Groot2 needs.</summary>
    public static XElement Model(IEnumerable<string> graspSharingTrees) => new(
        "TreeNodesModel",
        Declare(
            "Action",
            "Sense",
            Port("input", "skill", "std::string", "The skill whose states and classifier apply."),
            Port("input", "sensing", "std::string", "The sensing action to perform."),
            Port("input", "states", "std::string", "The labels of its states, between semicolons."),
            Port("output", "state", "std::string", "The label of the state that was found."),
            Port("output", "sure", "bool", "Whether that reading is beyond doubt.")),
        Declare(
            "Action",
            "Behave",
            Port("input", "behaviour", "std::string", "The behaviour to perform."),
            Port("input", "args", "std::string", "Its arguments after 'json:', if it has any.")),
        Declare("Condition", "Check", Port("input", "check", "std::string", "The success predicate to evaluate.")),
        graspSharingTrees.Select(id => Declare("SubTree", id, Port("inout", Holding, null, "Whether the object is held."))));

    /// <summary>Only Switch2 to Switch6 exist, so further cases go into the default, and never just one.</summary>
    private static XElement Switch(List<(string Label, XElement Branch)> cases)
    {
        if (cases is [var only])
        {
            return only.Branch;
        }

        int here = cases.Count == MostCases + 1 ? MostCases - 1 : Math.Min(cases.Count, MostCases);
        return new(
            $"Switch{here}",
            new XAttribute("variable", "{state}"),
            cases[..here].Select((each, index) => new XAttribute($"case_{index + 1}", each.Label)),
            cases[..here].Select(each => each.Branch),
            here < cases.Count ? Switch(cases[here..]) : Failure);
    }

    private static XElement Node(string type, params IEnumerable<(string Port, string? Value)> ports) =>
        new(type, ports.Where(port => port.Value is not null).Select(port => new XAttribute(port.Port, port.Value!)));

    private static XElement Declare(string sort, string id, params XElement[] ports) =>
        new(sort, new XAttribute("ID", id), ports);

    private static XElement Port(string direction, string name, string? type, string meaning)
    {
        XElement port = Node($"{direction}_port", ("name", name), ("type", type));
        port.Add(meaning);
        return port;
    }
}
