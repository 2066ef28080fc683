using System.Globalization;
using System.Xml.Linq;

namespace Knack.Learning.Tests.Export;

/// <summary>
/// Loads and ticks a tree by the rules of BehaviorTree.CPP 4, traps included: values in braces name blackboard entries, subtrees
/// have blackboards of their own, and a Switch compares numbers by value and chooses anew on every tick. It shares no code with
/// the export. The host's actions are still running after their first tick, as a robot's would be.
/// </summary>
internal sealed class TreeTicker
{
    private static readonly Dictionary<string, string[]> BuiltIn = new()
    {
        ["Sequence"] = [],
        ["Fallback"] = [],
        ["Repeat"] = ["num_cycles"],
        ["AlwaysSuccess"] = [],
        ["AlwaysFailure"] = [],
        ["Script"] = ["code"],
        ["ScriptCondition"] = ["code"],
    };

    private readonly XElement root;
    private readonly Dictionary<string, XElement> trees;
    private readonly Dictionary<string, string[]> ports = new(BuiltIn);
    private readonly Dictionary<XElement, Func<Blackboard, object>> scripts = [];

    public TreeTicker(string xml)
    {
        root = XDocument.Parse(xml).Root;
        trees = root.Elements("BehaviorTree")
            .ToDictionary(tree => (string)tree.Attribute("ID"), tree => Assert.Single(tree.Elements()));
        foreach (var model in Assert.Single(root.Elements("TreeNodesModel")).Elements())
        {
            ports.Add((string)model.Attribute("ID"), [.. model.Elements().Select(port => (string)port.Attribute("name"))]);
        }

        for (var cases = 2; cases <= 6; cases++)
        {
            ports[$"Switch{cases}"] = ["variable", .. Enumerable.Range(1, cases).Select(number => $"case_{number}")];
        }

        Assert.All(ports.Values.SelectMany(names => names), port => Assert.Matches(@"\A(?!ID\z|name\z)[A-Za-z][\w-]*\z", port));
        Assert.Equal("4", (string)root.Attribute("BTCPP_format"));
        Assert.All(trees.Keys, id => Assert.DoesNotMatch("""^$|^[Rr]oot$|^Sequence$|^Sense$|[\s<>&"'/\\:*?|.]""", id));
        Assert.All(trees.Values.SelectMany(tree => tree.DescendantsAndSelf()), Validate);
    }

    /// <summary>Performs a custom node, given its type and ways to get its inputs and to set its outputs.</summary>
    public delegate bool Host(string type, Func<string, object> input, Action<string, object> output);

    /// <param name="entries">What the main tree's blackboard holds at first.</param>
    /// <param name="host">The custom nodes.</param>
    public bool Run(Dictionary<string, object> entries, Host host)
    {
        var board = new Blackboard(null, _ => null);
        entries.ToList().ForEach(entry => board[entry.Key] = entry.Value);
        var tick = Instantiate(trees[(string)root.Attribute("main_tree_to_execute")], board, host);
        for (var ticks = 0; ticks < 10_000; ticks++)
        {
            if (tick() is { } success)
            {
                return success;
            }
        }

        throw new InvalidOperationException("The tree never ended.");
    }

    private static string Pointer(string value) => value.Trim(' ') is ['{', _, .., '}'] and var key ? key[1..^1] : null;

    private static bool Matches(string a, string b) =>
        a == b || (Number(a) is { } x && Number(b) is { } y && Math.Abs(x - y) < 1.2e-7);

    private static double? Number(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;

    private void Validate(XElement node)
    {
        var (type, given) = (node.Name.LocalName, node.Attributes().Select(attribute => attribute.Name.LocalName).ToList());

        // The XML parser of 4.6.2 gives up at 100 levels, of which the document is one.
        Assert.InRange(node.Ancestors().Count(), 0, 97);
        if (type == "SubTree")
        {
            Assert.Equal(["ID", .. ports.GetValueOrDefault((string)node.Attribute("ID"), [])], given.Except(["_autoremap"]));
        }
        else
        {
            Assert.Empty(given.Except([.. ports[type], "name"]));
        }

        var children = type.StartsWith("Switch", StringComparison.Ordinal) ? ports[type].Length : type == "Repeat" ? 1 : 0;
        Assert.True(type is "Sequence" or "Fallback" ? node.HasElements : node.Elements().Count() == children);
        scripts[node] = node.Attribute("code") is { } code ? ScriptParser.Parse(code.Value) : null;
    }

    /// <summary>A tick gives success, failure, or null while the node is running.</summary>
    private Func<bool?> Instantiate(XElement node, Blackboard board, Host host)
    {
        var children = node.Elements().Select(child => new Lazy<Func<bool?>>(() => Instantiate(child, board, host))).ToList();
        var (next, started) = (0, false);
        object Input(string port) =>
            (string)node.Attribute(port) is not { } text ? null : Pointer(text) is { } key ? board[key] : text;
        string OuterName(string key) =>
            (string)node.Attribute("_autoremap") == "true" ? key : node.Attribute(key) is { } port ? Pointer(port.Value) : null;
        return node.Name.LocalName switch
        {
            "AlwaysSuccess" => () => true,
            "AlwaysFailure" => () => false,
            "ScriptCondition" => () => ScriptParser.Truth(scripts[node](board)),
            "Script" => () => scripts[node](board) is not null,
            "Sequence" => () => While(true, children.Count),
            "Fallback" => () => While(false, children.Count),
            "Repeat" => () => While(true, (int)node.Attribute("num_cycles")),
            "SubTree" => Instantiate(trees[(string)node.Attribute("ID")], new(board, OuterName), host),
            ['S', 'w', 'i', 't', 'c', 'h', _] => () => children[Enumerable.Range(1, children.Count - 1)
                .TakeWhile(number => !Matches((string)Input("variable"), (string)Input($"case_{number}"))).Count()].Value(),
            _ => () => (started = !started) ? null : host(node.Name.LocalName, Input, Output),
        };

        bool? While(bool goOn, int turns)
        {
            bool? status = goOn;
            while (next < turns && (status = children[next % children.Count].Value()) == goOn)
            {
                next++;
            }

            next = status is null ? next : 0;
            return status;
        }

        void Output(string port, object value) => board[Pointer(node.Attribute(port).Value)] = value;
    }
}
