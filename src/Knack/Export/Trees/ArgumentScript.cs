using System.Xml.Linq;
using Knack.Common;
using Knack.Policies;
using static Knack.Export.TreeNodes;
using static Knack.Export.TreeScript;

namespace Knack.Export;

/// <summary>One argument of a skill, in the general form of a tree. Its entry has the number or the choice's place.</summary>
internal sealed class ArgumentScript(TreeScript script, Skill skill, Parameter argument) : ISourceScript
{
    public string Entry => script["given", skill.Name, argument.Name];

    public string State => argument.Choices is null ? "1" : $"({Entry} + 1)";

    public string Mean(string measure) => Entry;

    public string Has(string? measure) => "true";

    public string Holds(StateIs state) => IsAmong(State, state.States);

    public string IsAmong(string entry, IEnumerable<string> states)
    {
        List<string> known = [.. ArgumentSource.ProfileOf(argument).States];
        return AnyOf([.. states.Where(known.Contains).Select(state => $"({entry} == {known.IndexOf(state) + 1})")]);
    }

    /// <summary>
    /// Takes the value from the tree's port, and fails where a run would refuse it. A node of the host reads the port, since a
    /// script would throw on an entry that is missing, and on a literal, which is text to the library.
    /// </summary>
    public IEnumerable<XElement> Take()
    {
        (string Port, string? Value) given = ("given", $"{{{TreeText.ArgumentPort(argument.Name)}}}");
        if (argument.Choices is { } choices)
        {
            yield return Node("ReadChoice", given, ("choices", Json(choices)), ("value", $"{{{Entry}}}"));
            yield break;
        }

        yield return Node("ReadNumber", given, ("value", $"{{{Entry}}}"));
        yield return Require(InBounds(Entry, argument.Min, argument.Max));
        if (argument.Step is { } step)
        {
            string gap = script["gap"];
            double slack = Grid.Slack * step;
            yield return Script([$"{gap} := {Entry}", .. script.Round(Entry, argument.Min, step), $"{gap} := {Entry} - {gap}"]);
            yield return Require(InBounds(gap, -slack, slack));
            yield return Script(Clamp(Entry, argument.Min, argument.Highest));
        }
    }

    /// <summary>Hands the value to the check that follows.</summary>
    public XElement Tell() => Give("Argument", argument, Entry);
}
