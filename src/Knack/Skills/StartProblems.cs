using Knack.Common;
using static System.FormattableString;

namespace Knack.Skills;

/// <summary>Finds what is wrong with the starts that a skill asks for. The paths begin within the skill.</summary>
internal static class StartProblems
{
    private const string Key = "starts";

    public static IEnumerable<RepertoireProblem> Find(Repertoire repertoire, Skill skill)
    {
        if (skill.Starts is not { } starts)
        {
            yield break;
        }

        List<SensingAction> usable = [.. repertoire.SensingOf(skill)];
        foreach (IGrouping<string, MeasureRange> ranges in starts.Ranges.GroupBy(range => range.Measure))
        {
            string? cause = ranges.Count() > 1 ? $"Give '{ranges.Key}' only one range." : WrongRange(ranges.First(), usable);
            if (cause is not null)
            {
                yield return new(cause, Key, ranges.Key);
            }
        }

        foreach ((string name, IReadOnlyList<string> states) in starts.States)
        {
            if ((WrongSensing(name, usable, repertoire, skill) ?? WrongList(states)) is { } cause)
            {
                yield return new(cause, Key, name);
                continue;
            }

            IReadOnlyList<string> known = usable.Find(action => action.Name == name)!.Reports ?? skill.States;
            foreach (string state in states.Except(known))
            {
                yield return new($"'{name}' has no state '{state}'. {Spelling.Suggest(state, known)}", Key, name, state);
            }
        }
    }

    private static IEnumerable<Measure> MeasuresOf(List<SensingAction> usable) =>
        usable.SelectMany(action => action.Measures ?? []);

    private static string? WrongRange(MeasureRange range, List<SensingAction> usable)
    {
        string name = range.Measure;
        List<Measure> meant = [.. MeasuresOf(usable).Where(measure => measure.Name == name)];
        if (meant.Count > 1)
        {
            return $"Two sensing actions measure '{name}', so it is unclear which is meant. Rename one.";
        }

        if (meant is [Measure only])
        {
            return WrongBounds(range, only) ?? PoseProblems.Unanchored(name, usable);
        }

        return usable.Find(action => action.Name == name) switch
        {
            null => $"Unknown measure '{name}'. {Spelling.Suggest(name, MeasuresOf(usable).Select(each => each.Name))}",
            { Measures: null } => $"'{name}' is a sensing action with states, so list those, as in {name}: [a, b].",
            var action => NameItsMeasures(action),
        };
    }

    private static string? WrongBounds(MeasureRange range, Measure measure)
    {
        if (range is not { Min: { } min, Max: { } max } || !double.IsFinite(max - min))
        {
            return $"Give both 'min' and 'max', because the starts of '{measure.Name}' are spread evenly between them.";
        }

        if (min > max)
        {
            return "'min' must not be above 'max'. Across the wrap of an angle, write 170 to 190.";
        }

        if (max - min > measure.Period)
        {
            return Invariant($"'{measure.Name}' repeats after {measure.Period}, so its range cannot be longer than that.");
        }

        return IsReadable(min, measure) && IsReadable(max, measure)
            ? null
            : $"The range reaches beyond the 'min' or 'max' of the measure '{measure.Name}', where a number is no reading.";
    }

    /// <summary>A bound across the wrap stands for the number that the sensor would give there.</summary>
    private static bool IsReadable(double bound, Measure measure) => measure.Period is null
        ? measure.Allows(bound)
        : !measure.HasLimits || Period.Within(bound, measure.Min!.Value, measure.Max!.Value, measure.Period);

    private static string? WrongSensing(string name, List<SensingAction> usable, Repertoire repertoire, Skill skill)
    {
        if (usable.Find(action => action.Name == name) is { } action)
        {
            if (action.Records && skill.DiscoversStates)
            {
                return $"The states of '{name}' are discovered in play, so they cannot be named here.";
            }

            return action.Measures is null ? null : NameItsMeasures(action);
        }

        if (MeasuresOf(usable).Any(measure => measure.Name == name))
        {
            return $"'{name}' is a measure, so give it a range, as in {name}: {{min: 0.3, max: 0.5}}.";
        }

        IEnumerable<string> known = usable.Where(each => each.Measures is null).Select(each => each.Name);
        return repertoire.Sensing.Any(each => each.Name == name)
            ? $"The skill cannot use '{name}', so it could not tell whether it has reached such a start."
            : $"Unknown sensing action '{name}'. {Spelling.Suggest(name, known)}";
    }

    private static string? WrongList(IReadOnlyList<string> states) =>
        states.Count == 0 || states.Distinct().Count() < states.Count ? "List at least one state, and each only once." : null;

    private static string NameItsMeasures(SensingAction action) =>
        $"'{action.Name}' answers with numbers. In its place, name its measures, each with 'min' and 'max'.";
}
