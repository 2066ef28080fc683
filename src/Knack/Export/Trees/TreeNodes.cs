using System.Text.Json;
using System.Xml.Linq;
using Knack.Haptics;

namespace Knack.Export;

/// <summary>The XML of single nodes: BehaviorTree.CPP's own, and those that the host registers.</summary>
internal static class TreeNodes
{
    /// <summary>The blackboard entry that tells whether the hand holds the object.</summary>
    public const string Holding = "holding";

    private const int MostCases = 6;

    /// <summary>Switches nest, and 4.6.2 refuses XML that is 100 levels deep.</summary>
    private const int MostNestedCases = 60 * MostCases;

    private const int MostStates = 4 * MostNestedCases;

    public static XElement Failure => new("AlwaysFailure");

    public static XElement Success => new("AlwaysSuccess");

    /// <summary>Fails unless this tree's reading is beyond doubt.</summary>
    public static XElement RequireSure => Require("sure");

    public static XElement Require(string condition) => Node("ScriptCondition", ("code", condition));

    public static XElement Script(params IEnumerable<string> statements) =>
        Node("Script", ("code", string.Join("; ", statements)));

    /// <summary>A script, unless there is no statement.</summary>
    public static XElement[] Scripts(IReadOnlyList<string> statements) => statements.Count == 0 ? [] : [Script(statements)];

    /// <summary>Succeeds at once unless the condition holds. A Fallback does not ask again while the steps are running.</summary>
    public static XElement If(string condition, params IEnumerable<XElement> steps) =>
        Fallback([Require($"!({condition})"), Sequence(steps)]);

    public static XElement Fallback(IReadOnlyList<XElement> choices) =>
        choices is [XElement only] ? only : new("Fallback", choices);

    public static XElement Repeat(int times, XElement step) => new("Repeat", new XAttribute("num_cycles", times), step);

    /// <summary>Gives a node a caption for people.</summary>
    public static XElement Named(string caption, XElement node)
    {
        node.SetAttributeValue("name", TreeText.Port(caption));
        return node;
    }

    public static XElement Sense(Skill skill, Sense sense) => Node(
        "Sense",
        ("skill", TreeText.Port(skill.Name)),
        ("sensing", TreeText.Port(sense.Action.Name)),
        ("states", string.Join(';', TreeText.Labels(sense.States))),
        ("state", "{state}"),
        ("sure", "{sure}"));

    /// <summary>A grasp counts from the moment that it is sent. Only a finished basic behaviour is trusted to let go.</summary>
    public static IEnumerable<XElement> Move(Behaviour behaviour, bool isBasic, bool tracksGrasp) =>
        tracksGrasp && behaviour.Grasps ? [Script($"{Holding} = true"), Behave(behaviour)]
        : tracksGrasp && isBasic ? [Behave(behaviour), Script($"{Holding} = false")]
        : [Behave(behaviour)];

    public static XElement Behave(Behaviour behaviour) => Node(
        "Behave",
        ("behaviour", TreeText.Port(behaviour.Name)),
        ("args", behaviour.Args is { } args ? Json(args) : null));

    /// <summary>Hands the value in an entry to the next request.</summary>
    /// <param name="type">The node, which tells what the value is for.</param>
    /// <param name="parameter">The parameter or argument.</param>
    /// <param name="entry">It has the number, or the place of the choice.</param>
    public static XElement Give(string type, Parameter parameter, string entry) => Node(
        type,
        ("parameter", TreeText.Port(parameter.Name)),
        ("value", $"{{{entry}}}"),
        ("choices", parameter.Choices is null ? null : Json(PolicyExport.SentChoices(parameter))),
        ("whole", parameter is { Choices: null, IsWhole: true } ? "true" : null));

    /// <summary>Bare JSON might stand in braces, and so be taken for a blackboard entry.</summary>
    public static string Json<T>(T value) => $"json:{JsonSerializer.Serialize(value, JsonSerializerOptions.Web)}";

    public static XElement Check(string name) => Node("Check", ("check", TreeText.Port(name)));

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
        ? Switches([.. TreeText.Labels(sense.States).Zip(sense.States.Select(branch))])
        : throw new InputException(
            $"'{sense.Action.Name}' has more than {MostStates} states, too many for a behaviour tree. Export it as JSON, "
            + "or deploy it with 'knack pin' and then 'knack run' or 'knack attach'.");

    /// <summary>
    /// Spreads the cases evenly over several nests, so that none has a lone case, which would go untested. When a branch fails,
    /// the later nests fail too, since they lack its state.
    /// </summary>
    private static XElement Switches(List<(string Label, XElement Branch)> cases)
    {
        int nests = (int)Math.Ceiling((double)cases.Count / MostNestedCases);
        int casesPerNest = (int)Math.Ceiling((double)cases.Count / nests);
        return Fallback([.. cases.Chunk(casesPerNest).Select(nest => Switch([.. nest]))]);
    }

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

    public static XElement Node(string type, params IEnumerable<(string Port, string? Value)> ports) =>
        new(type, ports.Where(port => port.Value is not null).Select(port => new XAttribute(port.Port, port.Value!)));
}
