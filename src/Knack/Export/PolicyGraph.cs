using System.Text;
using Knack.Hierarchy;
using Knack.Policies;
using Knack.Reports;

namespace Knack.Export;

/// <summary>Draws a policy in Graphviz's DOT: a frame for each skill, with the layers of the paper's Fig. 2.</summary>
internal sealed class PolicyGraph
{
    /// <summary>Graphviz refuses very long strings, and nobody could read them in a picture.</summary>
    private const int LongestLine = 400;

    private const string SensingLook = "shape=hexagon, fillcolor=\"#fbeccb\"", WarningLook = "fillcolor=\"#f9dcd0\"";

    private readonly StringBuilder text = new();
    private readonly List<string> calls = [];
    private readonly Dictionary<ExecutableSkill, string> ids;

    private PolicyGraph(PolicyExport export) =>
        ids = export.Skills.Index().ToDictionary(each => each.Item, each => $"s{each.Index}");

    public static string Write(PolicyExport export)
    {
        PolicyGraph graph = new(export);
        graph.Line("digraph policy {", 0);
        graph.Line("graph [fontname=Helvetica, color=gray, style=rounded];", 1);
        graph.Line("node [fontname=Helvetica, shape=box, style=filled, fillcolor=white];", 1);
        graph.Line("edge [fontname=Helvetica, fontsize=11];", 1);
        foreach (ExecutableSkill skill in export.Skills)
        {
            graph.Frame(skill);
        }

        graph.calls.ForEach(call => graph.Line(call, 1));
        graph.Line("}", 0);
        return graph.text.ToString();
    }

    private static string Prohibition(string behaviour, Guard guard) =>
        guard.Range is { } range ? $"no {behaviour} where {PolicyText.Of(range)}"
        : guard.States is null ? $"never {behaviour}"
        : $"no {behaviour} in {string.Join(", ", guard.States)}";

    /// <summary>A step, with a line for each parameter.</summary>
    private static IEnumerable<string> Lines(string name, IReadOnlyDictionary<string, Formula>? formulas) =>
    [
        name,
        .. (formulas ?? new Dictionary<string, Formula>()).Select(each => $"{each.Key} = {Value(each.Value)}"),
    ];

    private static string Value(Formula formula)
    {
        if (formula.Value is Constant)
        {
            return formula.Choice ?? PolicyText.Of(formula);
        }

        string steps = formula.Step is { } step ? $" in steps of {PolicyText.Number(step)}" : "";
        return $"{PolicyText.Of(formula)}, from {PolicyText.Number(formula.Min)} to {PolicyText.Number(formula.Max)}{steps}";
    }

    private static IEnumerable<string> Notes(ExecutableSkill skill) =>
    [
        .. PolicyExport.HasTable(skill) ? [] : PolicyText.Notes(skill.Policy).Prepend("The first rule that holds is followed."),
        .. from sense in skill.SensesInUse()
           from norm in skill.Seen.NormsOf(sense.Action)
           from bound in norm.Bounds
           select $"It does not move unless {PolicyText.Of(bound.Range)}.",
        .. from pose in skill.SensesInUse().SelectMany(sense => sense.Poses)
           where pose.Taught is not null
           select $"The turns of {pose.Name} are degrees from {pose.Taught}.",
        .. skill.OwnBehaviours().Append(skill.Skill.Basic).Where(each => each.Grasps)
            .Select(each => $"{each.Name} grasps.").Distinct(),
        .. from behaviour in skill.OwnBehaviours().Append(skill.Skill.Basic).DistinctBy(each => each.Name)
           where behaviour.Varied is not null
           let varied = behaviour.Varied!.Parameters.Select(each => each.Name)
           select $"The path of {behaviour.Name} depends on {string.Join(", ", varied)}.",
    ];

    private static string Escape(string line) => string.Concat(line.EnumerateRunes().Take(LongestLine).Select(Escape));

    /// <summary>A backslash would start one of Graphviz's escapes, and an ampersand an entity.</summary>
    private static string Escape(Rune rune) => rune.Value switch
    {
        '"' or '\\' => $"\\{rune}",
        '&' => "&amp;",
        _ => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? "\uFFFD" : rune.ToString(),
    };

    private void Frame(ExecutableSkill skill)
    {
        string id = ids[skill];
        Line($"subgraph cluster_{id} {{", 1);
        string[] caveat = skill.IsWellTrained() ? [] : ["(not well-trained)"];
        IEnumerable<string> arguments = skill.Skill.Arguments.Select(each => $"{each.Name}: {Phrases.Range(each)}");
        Node(id, [skill.Skill.Name, .. arguments, .. caveat], "fillcolor=\"#cfe3f3\", penwidth=2");
        Node($"{id}_sensing", skill.Policy.Sensing.DefaultIfEmpty(SensingAction.None.Name), SensingLook);
        Node($"{id}_basic", [skill.Skill.Basic.Name], "peripheries=2, fillcolor=\"#d3eee3\"");
        Line($"{id} -> {id}_sensing;", 2);
        IEnumerable<(IEnumerable<string> When, Rule Rule)> branches = PolicyExport.HasTable(skill)
            ? PolicyExport.Rows(skill).Select(row => ((IEnumerable<string>)[row.State],
                new Rule([], [.. (row.Preparation ?? []).Select(name => new Call(name))]) { Declines = row.Preparation is null }))
            : skill.Policy.Rules.Select((rule, index) => (
                rule.When.Select(PolicyText.Of).DefaultIfEmpty(PolicyText.When(rule, skill.Policy).ToLowerInvariant())
                    .Select((line, at) => at == 0 ? $"{index + 1}. {line}" : $"and {line}"),
                rule));
        foreach ((int index, (IEnumerable<string> when, Rule rule)) in branches.Index())
        {
            Node($"{id}_state{index}", when, "shape=ellipse");
            Line($"{id}_sensing -> {id}_state{index} -> {id}_preparation{index};", 2);
            Branch(skill, rule, $"{id}_preparation{index}");
        }

        if (skill.Policy.MaxTries > 1)
        {
            Line($"{id}_sensing -> {id}_basic [label=\" after a miss\", dir=back, style=dotted];", 2);
        }

        Note($"{id}_guards", [.. skill.GuardsInForce().Select(each => Prohibition(each.Behaviour, each.Guard))], WarningLook);
        Note($"{id}_notes", [.. Notes(skill)], "color=gray");
        Line("}", 1);
    }

    private void Branch(ExecutableSkill skill, Rule rule, string node)
    {
        if (rule.Declines)
        {
            Node(node, ["no way known"], $"shape=octagon, {WarningLook}");
            return;
        }

        int pause = rule.LookAgainAfter is > 0 and int after ? after : rule.Steps.Count;
        Steps(skill, node, [.. rule.Steps.Take(pause)]);
        if (rule.LookAgainAfter > 0)
        {
            Line($"{ids[skill]}_sensing -> {node} [label=\" look again\", dir=back, style=dotted];", 2);
            Line($"{node} -> {node}_rest [label=\" if it cannot look\"];", 2);
            Steps(skill, node += "_rest", [.. rule.Steps.Skip(pause)]);
        }

        Line($"{node} -> {ids[skill]}_basic{(rule.Basic is null ? "" : $" [label={Label(Lines("", rule.Basic).Skip(1))}]")};", 2);
    }

    private void Steps(ExecutableSkill skill, string node, List<Call> steps)
    {
        Node(
            node,
            steps.SelectMany(step => Lines(step.Name, step.Parameters)).DefaultIfEmpty(Behaviour.Void.Name),
            steps.Count == 0 ? "color=gray" : "color=black");
        calls.AddRange(steps.Select(step => skill.Subskill(step.Name)).OfType<ExecutableSkill>().Distinct()
            .Select(called => $"{node} -> {ids[called]} [style=dashed];"));
    }

    private void Note(string id, List<string> lines, string look)
    {
        if (lines.Count > 0)
        {
            Node(id, lines, $"shape=note, {look}");
        }
    }

    private void Node(string id, IEnumerable<string> lines, string look) => Line($"{id} [label={Label(lines)}, {look}];", 2);

    /// <summary>Each line is a string of its own, so that their number has no limit.</summary>
    private static string Label(IEnumerable<string> lines) =>
        $"\"{string.Join("\\n\" + \"", lines.Select(Escape))}\"";

    private void Line(string line, int depth) => text.Append(' ', 2 * depth).Append(line).Append('\n');
}
