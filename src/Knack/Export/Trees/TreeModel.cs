using System.Xml.Linq;
using Knack.Skills;

namespace Knack.Export;

/// <summary>The ports of the host's nodes and of the subtrees, which Groot2 needs.</summary>
internal static class TreeModel
{
    private const string Text = "std::string";

    /// <summary>Nodes and ports for numbers are declared only where they are used, so other hosts need not have them.</summary>
    public static XElement Of(IEnumerable<XElement> trees, IEnumerable<Interface> interfaces) => new(
        "TreeNodesModel",
        Declare(
            "Action",
            "Sense",
            Port("input", "skill", Text, "The skill whose states and classifier apply."),
            Port("input", "sensing", Text, "The sensing action to perform."),
            Port("input", "states", Text, "The labels of its states, between semicolons."),
            Port("output", "state", Text, "The label of the state that was found."),
            Port("output", "sure", "bool", "Whether that reading is beyond doubt.")),
        Declare(
            "Action",
            "Behave",
            Port("input", "behaviour", Text, "The behaviour to perform."),
            Port("input", "args", Text, "Its arguments after 'json:', if it has any.")),
        Declare("Condition", "Check", Port("input", "check", Text, "The success predicate to evaluate.")),
        ForNumbers().Concat(ForArguments()).Select(model => AsUsed(model, trees)),
        interfaces.Select(Declare).Where(model => model.HasElements));

    private static XElement[] ForNumbers() =>
    [
        Declare(
            "Action",
            "Measure",
            Port("input", "sensing", Text, "The sensing action to perform. Its answer is kept."),
            Port("input", "poses", Text, "How to turn the poses in that answer into measures, after 'json:'.")),
        Declare(
            "Action",
            "Value",
            Port("input", "sensing", Text, "The sensing action whose answers are meant."),
            Port("input", "measure", Text, "The measure to look up."),
            Port("input", "count", "double", "How many of the latest answers to average."),
            Port("input", "period", "double", "The period for a circular mean, or 0 for a plain one."),
            Port("output", "value", "double", "The mean of the numbers in them."),
            Port("output", "known", "bool", "Whether there was any number.")),
        Giving("Parameter", "An argument to add to the next Behave."),
        Giving("Vary", "What to change of the taught motion of the next Behave."),
    ];

    private static XElement[] ForArguments() =>
    [
        Declare(
            "Action",
            "ReadNumber",
            Port("input", "given", "double", "An argument of the skill. The node fails if it is missing."),
            Port("output", "value", "double", "The same number.")),
        Declare(
            "Action",
            "ReadChoice",
            Port("input", "given", Text, "An argument of the skill. The node fails if it is not among the choices."),
            Port("input", "choices", Text, "A list of names after 'json:'."),
            Port("output", "value", "double", "Its place in the list, from 0.")),
        Giving("Argument", "An argument to add to the next Check."),
    ];

    private static XElement Giving(string id, string purpose) => Declare(
        "Action",
        id,
        Port("input", "parameter", Text, purpose),
        Port("input", "value", "double", "Its value."),
        Port("input", "choices", Text, "A list after 'json:'. The value is the place of the item to send, from 0."),
        Port("input", "whole", "bool", "Whether to send the value as an integer."));

    /// <summary>A node with the ports that the trees use, or null if they do not use it.</summary>
    private static XElement? AsUsed(XElement model, IEnumerable<XElement> trees)
    {
        List<XElement> uses = [.. trees.Descendants(model.Attribute("ID")!.Value)];
        model.Elements().Where(port => !uses.Attributes(port.Attribute("name")!.Value).Any()).Remove();
        return uses.Count > 0 ? model : null;
    }

    private static XElement Declare(Interface tree)
    {
        XElement[] grasp = tree.SharesGrasp ? [Port("inout", TreeNodes.Holding, null, "Whether the object is held.")] : [];
        return Declare("SubTree", tree.Id, [.. grasp, .. tree.Arguments.Select(PortOf)]);
    }

    private static XElement PortOf(Parameter argument) => Port(
        "input",
        TreeText.ArgumentPort(argument.Name),
        argument.Choices is null ? "double" : Text,
        TreeText.Port($"The argument '{argument.Name}', which must be {SkillArguments.RangeOf(argument)}."));

    private static XElement Declare(string sort, string id, params XElement[] ports) =>
        new(sort, new XAttribute("ID", id), ports);

    private static XElement Port(string direction, string name, string? type, string meaning)
    {
        XElement port = TreeNodes.Node($"{direction}_port", ("name", name), ("type", type));
        port.Add(meaning);
        return port;
    }

    /// <summary>What a tree takes from the one that calls it.</summary>
    internal sealed record Interface(string Id, IReadOnlyList<Parameter> Arguments, bool SharesGrasp);
}
