using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Knack.Haptics;
using Knack.Hierarchy;
using Knack.Plausibility;

namespace Knack.Export;

/// <summary>Writes a policy as the JSON document that docs/export.md describes.</summary>
internal static class PolicyJson
{
    /// <summary>
    /// The first has tables of states. The second has rules, and nothing that a reader of the first could follow. The third
    /// has further kinds of conditions, formulas and parameters, and arguments and poses.
    /// </summary>
    private const int TableFormat = 1, RuleFormat = 2, ExpressionFormat = 3;

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Write(PolicyExport export)
    {
        bool tables = export.FitsTables;
        int ruleFormat = export.Skills.Any(NeedsFormat3) ? ExpressionFormat : RuleFormat;
        return JsonSerializer.Serialize(
            new
            {
                Format = tables ? TableFormat : ruleFormat,
                Skill = export.Root.Skill.Name,
                Skills = export.Skills.Select(skill => Describe(skill, tables, export.Timeout)),
            },
            Options) + "\n";
    }

    private static bool NeedsFormat3(ExecutableSkill skill) => skill.Policy.NeedsFormat3
        || skill.Skill.Arguments.Count > 0
        || skill.SensesInUse().Any(sense => sense.Poses.Count > 0)
        || skill.OwnBehaviours().Append(skill.Skill.Basic)
            .Any(behaviour => behaviour.Varied is not null || behaviour.Parameters.Any(each => each.Spacing is not null));

    private static JsonObject Describe(ExecutableSkill skill, bool tables, TimeSpan timeout)
    {
        List<(string State, IReadOnlyList<string>? Preparation)> rows = tables ? [.. PolicyExport.Rows(skill)] : [];
        List<string> unsolved = [.. rows.Where(row => row.Preparation is null).Select(row => row.State)];
        return With(
            new
            {
                skill.Skill.Name,
                Learner = skill.Setup.Name,
                WellTrained = skill.IsWellTrained(),
                Sensing = tables ? PolicyExport.SenseOf(skill)?.Action.Name ?? SensingAction.None.Name : null,
                Policy = tables ? rows.Where(row => row.Preparation is not null).ToDictionary() : null,
                Basic = skill.Skill.Basic.IsVoid ? null : Describe(skill.Skill.Basic, timeout),
                skill.Skill.Success,
                Guards = skill.GuardsInForce().Select(each => With(
                    new { each.Behaviour, Sensing = each.Guard.Sense?.Action.Name, each.Guard.States },
                    ("range", each.Guard.Range))),
                Behaviours = skill.OwnBehaviours().Select(behaviour => Describe(behaviour, timeout)),
                SensingActions = skill.SensesInUse().Select(sense => Describe(sense, skill.Seen, timeout)),
            },
            ("arguments", skill.Skill.Arguments.Count > 0 ? skill.Skill.AsParameters.Select(each => Describe(each)) : null),
            ("unsolved", unsolved.Count > 0 ? unsolved : null),
            ("rules", tables ? null : JsonElement.Parse(skill.Policy.Json)));
    }

    private static JsonObject Describe(Sense sense, SeenMeasures seen, TimeSpan timeout) => With(
        new
        {
            sense.Action.Name,
            sense.States,
            Classified = sense.Action.Records,
            sense.Action.SuitsGrasp,
            Timeout = (sense.Action.Timeout ?? timeout).TotalSeconds,
        },
        ("measures", sense.Action.Measures?.Select(measure => Describe(seen.NormOf(sense.Action.Name, measure)))),
        ("poses", ExportedPose.Of(sense)));

    private static JsonObject Describe(MeasureNorm norm) => With(
        new
        {
            norm.Measure.Name,
            norm.Measure.Period,
            Familiar = norm.Familiar is { } familiar ? new { familiar.Min, familiar.Max } : null,
        },
        ("possible", norm.Possible is { } possible ? new { possible.Min, possible.Max } : null));

    private static JsonObject Describe(Behaviour behaviour, TimeSpan timeout) => With(
        new
        {
            behaviour.Name,
            behaviour.Args,
            behaviour.Grasps,
            Taught = behaviour.Trajectory is not null,
            Timeout = (behaviour.Timeout ?? timeout).TotalSeconds,
        },
        ("parameters", behaviour.Parameters.Count == 0
            ? null
            : behaviour.Parameters.Select(each => Describe(each, behaviour.Varies(each.Name)))));

    private static JsonObject Describe(Parameter parameter, bool variesMotion = false) => With(
        new { parameter.Name, parameter.Min, Max = parameter.Highest, Default = parameter.Neutral },
        ("step", parameter.Step),
        ("choices", parameter.Choices),
        ("sent", parameter.Choices is null ? null : PolicyExport.SentChoices(parameter)),
        ("motion", variesMotion ? true : null));

    /// <summary>An object with those further fields that have a value.</summary>
    private static JsonObject With(object fields, params (string Name, object? Value)[] further)
    {
        JsonObject json = JsonSerializer.SerializeToNode(fields, Options)!.AsObject();
        foreach ((string name, object? value) in further.Where(each => each.Value is not null))
        {
            json[name] = JsonSerializer.SerializeToNode(value, Options);
        }

        return json;
    }
}
