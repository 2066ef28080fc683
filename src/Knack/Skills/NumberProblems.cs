using System.Text.Json;
using Knack.Common;

namespace Knack.Skills;

/// <summary>Finds what is wrong with a repertoire's measures, parameters, ranges and limits.</summary>
internal static class NumberProblems
{
    public const int MaxMeasures = 64, MaxParameters = 12, MaxReadings = 100;

    public static IEnumerable<RepertoireProblem> Find(Repertoire repertoire) =>
    [
        .. repertoire.Behaviours.SelectMany(behaviour => Parameters(behaviour, "behaviours", behaviour.Name)),
        .. repertoire.Sensing.SelectMany(action => PoseProblems.Of(action).ToList() is [_, ..] wrong ? wrong : Measures(action)),
        .. repertoire.Skills.SelectMany(skill => Parameters(skill.Basic, "skills", skill.Name, "basic")),
        .. repertoire.Skills.SelectMany(skill => Limits(skill).Concat(Ranges(repertoire, skill))),
    ];

    private static IEnumerable<RepertoireProblem> Parameters(Behaviour behaviour, params string[] owner)
    {
        string[] path = [.. owner, "parameters"];
        if (behaviour.Parameters.Count > MaxParameters
            || behaviour.Parameters.DistinctBy(each => each.Name).Count() < behaviour.Parameters.Count)
        {
            yield return new($"A behaviour has at most {MaxParameters} parameters, each with a name of its own.", path);
        }

        bool lacksMapping = behaviour.ArgParameters.Count > 0 && behaviour.Args is { ValueKind: not JsonValueKind.Object };
        if (behaviour.IsVoid ? behaviour.Parameters.Count > 0 : lacksMapping)
        {
            yield return new(
                behaviour.IsVoid ? "'void' takes no parameters."
                    : "Parameters are sent within 'args', so that must be a mapping.", path);
        }

        foreach (Parameter parameter in behaviour.Parameters)
        {
            if (ParameterProblems.Of(parameter) is { } cause)
            {
                yield return new(cause, [.. path, parameter.Name]);
            }
            else if (behaviour.Args is { ValueKind: JsonValueKind.Object } args && args.TryGetProperty(parameter.Name, out _))
            {
                yield return new($"'{parameter.Name}' is also fixed under 'args'. Remove one of the two.",
                    [.. path, parameter.Name]);
            }
        }
    }

    private static IEnumerable<RepertoireProblem> Measures(SensingAction action)
    {
        string[] path = ["sensing", action.Name, "measures"];
        if (action.Measures is not { } measures)
        {
            yield break;
        }

        if (action is not { Reports: null, Channels: null, Classifier: null })
        {
            yield return new($"'{action.Name}' answers with numbers, so it takes no 'reports', 'channels' or 'classifier'.",
                path);
        }

        if (measures.Count is 0 or > MaxMeasures || measures.DistinctBy(each => each.Name).Count() < measures.Count)
        {
            string poses = action.Poses.Count == 0 ? "" : " A pose counts as six.";
            yield return new($"List from 1 to {MaxMeasures} measures, and each only once.{poses}", path);
        }

        foreach (Measure measure in measures.Where(each => each.Period is not (null or (> 0 and < double.PositiveInfinity))))
        {
            yield return new("A period is a number above 0, such as 360.", [.. path, measure.Name]);
        }

        foreach (Measure measure in measures)
        {
            double min = measure.Min ?? -Measure.Largest;
            double max = measure.Max ?? Measure.Largest;
            if (!(min >= -Measure.Largest && min < max && max <= Measure.Largest))
            {
                yield return new("'min' must be below 'max', and both within ±1e15.", [.. path, measure.Pose ?? measure.Name]);
            }
        }
    }

    private static IEnumerable<RepertoireProblem> Limits(Skill skill)
    {
        if (skill.MaxReadings is < 1 or > MaxReadings)
        {
            yield return new($"Use a number from 1 to {MaxReadings}.", "skills", skill.Name, "max-readings");
        }

        if (skill.MaxTries is < 1 or > Skill.MaxBehaviours)
        {
            yield return new($"Use a number from 1 to {Skill.MaxBehaviours}.", "skills", skill.Name, "max-tries");
        }
    }

    private static IEnumerable<RepertoireProblem> Ranges(Repertoire repertoire, Skill skill)
    {
        List<Measure> measures = [.. repertoire.SensingOf(skill).SelectMany(action => action.Measures ?? [])];
        foreach ((string behaviour, MeasureRange range) in
            skill.Forbidden.SelectMany(rule => rule.Ranges, (rule, range) => (rule.Behaviour, range)))
        {
            string? cause = measures.FindAll(each => each.Name == range.Measure) switch
            {
                [] => $"Unknown measure '{range.Measure}'. {Spelling.Suggest(range.Measure, measures.Select(each => each.Name))}",
                [_, _, ..] => $"Two sensing actions measure '{range.Measure}', so it is unclear which decides. Rename one.",
                _ when range is { Min: null, Max: null } => "Give 'min', 'max' or both.",
                [{ Period: not null }] when range.Min is null || range.Max is null =>
                    $"'{range.Measure}' is periodic, so its range needs both 'min' and 'max'.",
                _ when range.Min > range.Max => "'min' must not be above 'max'. Across the wrap of an angle, write 170 to 190.",
                _ => PoseProblems.Unanchored(range.Measure, repertoire.SensingOf(skill)),
            };
            if (cause is not null)
            {
                yield return new(cause, "skills", skill.Name, "forbidden", behaviour, range.Measure);
            }
        }
    }
}
