using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Knack.Learning.Tests.Export;

/// <summary>
/// Loads and ticks a tree by the rules of BehaviorTree.CPP 4, traps included: values in braces name blackboard entries, subtrees
/// have blackboards of their own, and a Switch compares numbers by value and chooses anew on every tick. It shares no code with
/// the export. The host's actions are still running after their first tick, as a robot's would be.
/// </summary>
internal sealed partial class TreeTicker
{
    private static readonly Dictionary<string, string[]> BuiltIn = new()
    {
        ["Sequence"] = [],
        ["AlwaysSuccess"] = [],
        ["AlwaysFailure"] = [],
        ["Script"] = ["code"],
        ["ScriptCondition"] = ["code"],
    };

    private readonly XElement root;
    private readonly Dictionary<string, XElement> trees;
    private readonly Dictionary<string, string[]> ports = new(BuiltIn);
    private readonly Func<string, IReadOnlyDictionary<string, string>, Action<string, string>, bool> host;

    /// <param name="xml">The tree.</param>
    /// <param name="host">Performs a custom node, given its type, its inputs and a way to set its outputs.</param>
    public TreeTicker(string xml, Func<string, IReadOnlyDictionary<string, string>, Action<string, string>, bool> host)
    {
        (root, this.host) = (XDocument.Parse(xml).Root, host);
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

        Assert.Equal("4", (string)root.Attribute("BTCPP_format"));
        Assert.All(trees.Keys, id => Assert.DoesNotMatch("""^$|^[Rr]oot$|^Sequence$|^Sense$|[\s<>&"'/\\:*?|.]""", id));
        Assert.All(trees.Values.SelectMany(tree => tree.DescendantsAndSelf()), Validate);
    }

    public bool Run()
    {
        var tick = Instantiate(trees[(string)root.Attribute("main_tree_to_execute")], new(null, []));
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

    [GeneratedRegex(@"^(\w+) (:?=) (true|false)$")]
    private static partial Regex Assignment();

    private void Validate(XElement node)
    {
        var (type, given) = (node.Name.LocalName, node.Attributes().Select(attribute => attribute.Name.LocalName).ToList());
        Assert.InRange(node.Ancestors().Count(), 0, 255);
        if (type == "SubTree")
        {
            Assert.Equal(["ID", .. ports.GetValueOrDefault((string)node.Attribute("ID"), [])], given);
        }
        else
        {
            Assert.Empty(given.Except(ports[type]));
        }

        var children = type.StartsWith("Switch", StringComparison.Ordinal) ? ports[type].Length : 0;
        Assert.True(type == "Sequence" ? node.HasElements : node.Elements().Count() == children);
    }

    /// <summary>A tick gives success, failure, or null while the node is running.</summary>
    private Func<bool?> Instantiate(XElement node, Blackboard board)
    {
        var children = node.Elements().Select(child => Instantiate(child, board)).ToList();
        var code = (string)node.Attribute("code");
        var (next, started) = (0, false);
        string Input(string port) => Pointer(node.Attribute(port).Value) is { } key ? board[key] : node.Attribute(port).Value;
        return node.Name.LocalName switch
        {
            "AlwaysSuccess" => () => true,
            "AlwaysFailure" => () => false,
            "ScriptCondition" => () => bool.Parse(board[code.TrimStart('!')]) != code.StartsWith('!'),
            "Script" => Assign,
            "Sequence" => Sequence,
            "SubTree" => Instantiate(trees[(string)node.Attribute("ID")], new(board, node.Attributes().Skip(1)
                .ToDictionary(port => port.Name.LocalName, port => Pointer(port.Value)))),
            ['S', 'w', 'i', 't', 'c', 'h', _] => () => children[Enumerable.Range(1, children.Count - 1)
                .TakeWhile(number => !Matches(Input("variable"), Input($"case_{number}"))).Count()](),
            _ => Custom,
        };

        bool? Assign()
        {
            var parts = Assignment().Match(code).Groups;
            Assert.True(parts[2].Value == ":=" || board[parts[1].Value] is not null);
            board[parts[1].Value] = parts[3].Value;
            return true;
        }

        bool? Sequence()
        {
            for (; next < children.Count; next++)
            {
                if (children[next]() is not true and var status)
                {
                    return status;
                }
            }

            return true;
        }

        bool? Custom()
        {
            var inputs = node.Attributes().ToDictionary(port => port.Name.LocalName, port => Input(port.Name.LocalName));
            started = !started;
            return started ? null : host(node.Name.LocalName, inputs, Output);
        }

        void Output(string port, string value) => board[Pointer(node.Attribute(port).Value)] = value;
    }

    private sealed class Blackboard(Blackboard parent, Dictionary<string, string> mapped)
    {
        private readonly Dictionary<string, string> entries = [];

        public string this[string key]
        {
            get => mapped.TryGetValue(key, out var outer) ? parent[outer] : entries.GetValueOrDefault(key);
            set => _ = mapped.TryGetValue(key, out var outer) ? parent[outer] = value : entries[key] = value;
        }
    }
}
