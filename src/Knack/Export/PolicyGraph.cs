using System.Text;

namespace Knack;

/// <summary>Draws a policy in Graphviz's DOT: a frame for each skill, with the layers of the paper's Fig. 2.</summary>
internal sealed class PolicyGraph
{
    /// <summary>Graphviz refuses very long strings, and nobody could read them in a picture.</summary>
    private const int LongestName = 120;
    private const int MostLines = 40;

    private readonly StringBuilder text = new();
    private readonly List<string> calls = [];
    private readonly Dictionary<Pupil, string> ids;

    private PolicyGraph(PolicyExport export) =>
        ids = export.Skills.Index().ToDictionary(each => each.Item, each => $"s{each.Index}");

    public static string Write(PolicyExport export)
    {
        PolicyGraph graph = new(export);
        graph.Line("digraph policy {", 0);
        graph.Line("graph [fontname=Helvetica, color=gray, style=rounded];", 1);
        graph.Line("node [fontname=Helvetica, shape=box, style=filled, fillcolor=white];", 1);
        foreach (Pupil skill in export.Skills)
        {
            graph.Frame(skill);
        }

        graph.calls.ForEach(call => graph.Line(call, 1));
        graph.Line("}", 0);
        return graph.text.ToString();
    }

    private static string Rule(string behaviour, Guard guard) =>
        guard.States is null ? $"never {behaviour}" : $"no {behaviour} in {string.Join(", ", guard.States)}";

    /// <summary>A backslash would start one of Graphviz's escapes, and an ampersand an entity.</summary>
    private static string Escape(Rune rune) => rune.Value switch
    {
        '"' or '\\' => $"\\{rune}",
        '&' => "&amp;",
        _ => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? "\uFFFD" : rune.ToString(),
    };

    private void Frame(Pupil pupil)
    {
        (string skill, Skill described) = (ids[pupil], pupil.Skill);
        (string sensing, string basic) = ($"{skill}_sensing", $"{skill}_basic");
        Line($"subgraph cluster_{skill} {{", 1);
        string[] caveat = pupil.Status == SkillStatus.WellTrained ? [] : ["(not well-trained)"];
        Node(skill, [described.Name, .. caveat], "fillcolor=\"#cfe3f3\", penwidth=2");
        Node(sensing, [pupil.Learner.Policy.Sensing], "shape=hexagon, fillcolor=\"#fbeccb\"");
        Node(basic, [described.Basic.Name], "peripheries=2, fillcolor=\"#d3eee3\"");
        Line($"{skill} -> {sensing};", 2);
        foreach ((int index, (string name, IReadOnlyList<string> preparation)) in PolicyExport.Branches(pupil).Index())
        {
            (string state, string steps) = ($"{skill}_state{index}", $"{skill}_preparation{index}");
            Node(state, [name], "shape=ellipse");
            Node(steps, preparation.DefaultIfEmpty(Behaviour.Void.Name), preparation.Count == 0 ? "color=gray" : "color=black");
            Line($"{sensing} -> {state} -> {steps} -> {basic};", 2);
            calls.AddRange(preparation.Distinct().Where(pupil.Servants.ContainsKey)
                .Select(called => $"{steps} -> {ids[pupil.Servants[called]]} [style=dashed];"));
        }

        if (PolicyExport.Guards(pupil).Select(each => Rule(each.Behaviour, each.Guard)).ToList() is [_, ..] rules)
        {
            Node($"{skill}_guards", rules, "shape=note, fillcolor=\"#f9dcd0\"");
        }

        Line("}", 1);
    }

    private void Node(string id, IEnumerable<string> lines, string look)
    {
        IEnumerable<string> shown = lines.Take(MostLines + 1).Select((line, index) =>
            index < MostLines ? string.Concat(line.EnumerateRunes().Take(LongestName).Select(Escape)) : "...");
        Line($"{id} [label=\"{string.Join("\\n", shown)}\", {look}];", 2);
    }

    private void Line(string line, int depth) => text.Append(' ', 2 * depth).Append(line).Append('\n');
}
