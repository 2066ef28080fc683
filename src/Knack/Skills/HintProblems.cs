using Knack.Common;
using static System.FormattableString;

namespace Knack.Skills;

/// <summary>Finds what is wrong with a repertoire's taught values and hints.</summary>
internal static class HintProblems
{
    /// <remarks>A preparatory behaviour serves many skills, so its hints may name any sensing action of the project.</remarks>
    public static IEnumerable<RepertoireProblem> Find(Repertoire repertoire)
    {
        IEnumerable<RepertoireProblem> ofPreparations = repertoire.Behaviours.SelectMany(behaviour =>
        {
            bool isBasic = repertoire.Skills.Any(skill => skill.Basic.Name == behaviour.Name);
            Behaviour onMeasures = WithoutArguments(behaviour, repertoire.Skills);
            return Of(onMeasures, isBasic, repertoire.Sensing, ["behaviours", behaviour.Name]);
        });
        IEnumerable<RepertoireProblem> ofBasics = repertoire.Skills.SelectMany(skill => Of(
            WithoutArguments(skill.Basic, [skill]),
            isBasic: true,
            [.. repertoire.SensingOf(skill)],
            ["skills", skill.Name, "basic"]));
        IEnumerable<RepertoireProblem> ofUndoings = repertoire.Skills.Where(skill => skill.Undo is not null).SelectMany(skill =>
            Of(skill.Undo! with { Parameters = [] }, isBasic: false, repertoire.Sensing, ["skills", skill.Name, "undo"]));

        // Either may take its settings from the entry under 'behaviours', where a mistake is told once.
        List<RepertoireProblem> problems = [.. ofPreparations];
        IEnumerable<RepertoireProblem> ofSkills = ofBasics.Concat(ofUndoings);
        return [.. problems, .. ofSkills.Where(problem => !problems.Exists(told => told.Cause == problem.Cause))];
    }

    /// <summary>A behaviour without the hints that name a numeric argument of one of some skills. Those are in order.</summary>
    private static Behaviour WithoutArguments(Behaviour behaviour, IEnumerable<Skill> skills)
    {
        List<string> arguments =
            [.. skills.SelectMany(skill => skill.Arguments).Where(each => each.Choices is null).Select(each => each.Name)];
        Parameter Without(Parameter each) => arguments.Contains(each.Follows ?? "") ? each with { Follows = null } : each;
        return behaviour with { Parameters = [.. behaviour.Parameters.Select(Without)] };
    }

    private static IEnumerable<RepertoireProblem> Of(
        Behaviour behaviour, bool isBasic, IReadOnlyList<SensingAction> sensing, string[] path)
    {
        foreach (Parameter parameter in behaviour.Parameters)
        {
            if (WrongTaught(parameter, behaviour, isBasic) is { } wrongValue)
            {
                yield return new(wrongValue, [.. path, "parameters", parameter.Name, "taught"]);
            }

            if (parameter.Follows is { } followed && WrongFollowed(followed, sensing) is { } wrongName)
            {
                yield return new(wrongName, [.. behaviour.PathOf(parameter, path), "follows"]);
            }
        }

        foreach (string changed in behaviour.Changes ?? [])
        {
            if (WrongChanged(changed, sensing) is { } wrongName)
            {
                yield return new(wrongName, [.. path, "changes", changed]);
            }
        }
    }

    private static string? WrongTaught(Parameter parameter, Behaviour behaviour, bool isBasic)
    {
        if (parameter.Taught is not { } taught)
        {
            return null;
        }

        if (!isBasic && !behaviour.Varies(parameter.Name))
        {
            return $"'taught' is the value with which a skill's basic behaviour works, and '{behaviour.Name}' is only a "
                + "preparation. Remove it, or fix the value under 'args'.";
        }

        return taught >= parameter.Min && taught <= parameter.Max
            ? null
            : Invariant($"The taught value {taught} of '{parameter.Name}' is outside its range, ")
                + Invariant($"{parameter.Min} to {parameter.Max}. Correct it, or widen the range.");
    }

    private static string? WrongFollowed(string name, IReadOnlyList<SensingAction> sensing)
    {
        List<string> meant = FullNamesOf(name, sensing);
        if (meant.Count > 1)
        {
            return $"More than one sensing action measures '{name}'. Write one of {Words.List(meant)}.";
        }

        if (meant.Count == 1)
        {
            return null;
        }

        List<string> known = MeasureNames(name, sensing);
        string advice = known.Count == 0
            ? "No sensing action that can be used here has 'measures'."
            : Spelling.Suggest(name, known);
        return sensing.Any(action => action.Name == name)
            ? $"'follows' names a measure, and '{name}' is a sensing action. {advice}"
            : $"Unknown measure '{name}'. {advice}";
    }

    private static string? WrongChanged(string name, IReadOnlyList<SensingAction> sensing)
    {
        List<string> known = [.. MeasureNames(name, sensing), .. sensing.Select(action => action.Name)];
        return known.Contains(name) || FullNamesOf(name, sensing).Count > 0
            ? null
            : $"Unknown measure or sensing action '{name}'. {Spelling.Suggest(name, known)}";
    }

    /// <summary>The measures that a hint may mean, each as <c>camera.x</c>.</summary>
    private static List<string> FullNamesOf(string name, IReadOnlyList<SensingAction> sensing) =>
        [.. Measures(sensing).Where(each => each.Short == name || each.Full == name).Select(each => each.Full)];

    /// <summary>The names of all measures, in the form that the mistyped one has.</summary>
    private static List<string> MeasureNames(string typed, IReadOnlyList<SensingAction> sensing)
    {
        bool isFull = typed.Contains('.', StringComparison.Ordinal);
        return [.. Measures(sensing).Select(each => isFull ? each.Full : each.Short).Distinct()];
    }

    private static IEnumerable<(string Short, string Full)> Measures(IReadOnlyList<SensingAction> sensing) =>
        from action in sensing
        from measure in action.Measures ?? []
        select (measure.Name, $"{action.Name}.{measure.Name}");
}
