namespace Knack.Learning.Guided.Model;

/// <summary>What a use of a behaviour had to go on: the situation, its parameters, and what the laws made of them.</summary>
internal readonly record struct Occasion(Situation At, double[] Parameters, double[] Predicted);

/// <summary>Something in which two occasions can be alike.</summary>
/// <param name="Of">Its value, or NaN if that is not known.</param>
/// <param name="Scale">Its range, or null if its values are only the same or different.</param>
/// <param name="Dimensions">The variables and, counted on from those, the parameters that it depends on.</param>
internal sealed record Cue(Func<Occasion, double> Of, Scale? Scale, params int[] Dimensions)
{
    /// <summary>Pairs are offered only among so few numbers, since their count grows with the square.</summary>
    private const int MostPaired = 6;

    /// <summary>Two numbers may share a unit if their ranges differ by less than this factor.</summary>
    private const double LikeSize = 4;

    /// <summary>The condition on earlier steps that it stands for, if it does.</summary>
    public OnHistory? History { get; init; }

    /// <summary>The cues that may tell a behaviour's outcomes apart.</summary>
    public static IEnumerable<Cue> All(Vocabulary words, Scale[] scales, int action, Law[] laws, IReadOnlyList<Use> uses)
    {
        IReadOnlyList<Dial> declared = words.ParametersOf(action);
        IEnumerable<Cue> variables = words.Variables.Select((variable, v) =>
            new Cue(occasion => occasion.At.Values[v], variable.Measure is null ? null : scales[v], v));
        IEnumerable<Cue> parameters = declared.Select((parameter, p) => new Cue(
            occasion => occasion.Parameters[p], new(parameter.Min, parameter.Max, null), words.Variables.Length + p));
        IEnumerable<Cue> predictions = laws.Where(law => law.Acts).Select(law =>
            new Cue(occasion => occasion.Predicted[law.Variable], law.Scale, [law.Variable, .. law.Dimensions]));
        List<Cue> numbers = [.. variables.Where(cue => cue.Scale is not null), .. parameters];
        return [.. variables, .. parameters, .. predictions, .. Pairs(numbers), .. Histories(words, uses)];
    }

    /// <summary>
    /// Sums and differences, as of a finger's heading and a part's axis. Only numbers of like size share a unit.
    /// </summary>
    private static IEnumerable<Cue> Pairs(List<Cue> numbers) =>
        from first in numbers.Count <= MostPaired ? numbers : []
        from second in numbers.TakeWhile(other => !ReferenceEquals(other, first))
        let spans = first.Scale!.Value.Span / second.Scale!.Value.Span
        where spans is > 1 / LikeSize and < LikeSize
        from sign in (int[])[-1, 1]
        select new Cue(
            occasion => first.Of(occasion) + sign * second.Of(occasion),
            second.Scale!.Value.Period is null ? first.Scale : second.Scale,
            [.. first.Dimensions, .. second.Dimensions]);

    private static IEnumerable<Cue> Histories(Vocabulary words, IReadOnlyList<Use> uses)
    {
        IEnumerable<OnHistory> onSteps =
            from action in uses.SelectMany(use => use.Before.Actions).Where(action => action < words.Basic).Distinct()
            from history in (OnHistory[])[new JustAfter(action), new After(action)]
            select history;
        return
            from history in onSteps.Concat(words.Named.Select(v => new StateBefore(v)))
            where uses.Count(use => history.Holds(use.Before, [])) > 1
            select new Cue(occasion => history.Progress(occasion.At), null, [.. history.Variables]) { History = history };
    }
}
