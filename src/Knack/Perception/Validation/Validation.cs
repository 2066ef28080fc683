namespace Knack;

/// <summary>How recordings were read by classifiers that had not been trained on them.</summary>
public sealed class Validation
{
    internal Validation(IEnumerable<string> states, IReadOnlyList<(string True, string Read)> outcomes)
    {
        States = [.. states.Concat(outcomes.SelectMany(each => new[] { each.True, each.Read })).Distinct()];
        Dictionary<(string, string), int> counts = outcomes.CountBy(outcome => outcome).ToDictionary();
        Confusion = [.. States.Select(truth => States.Select(read => counts.GetValueOrDefault((truth, read))).ToArray())];
        (Right, Total) = (outcomes.Count(each => each.True == each.Read), outcomes.Count);
    }

    /// <summary>The states, in the order in which the recordings first name them.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The share that was read correctly, from 0 to 1.</summary>
    public double Accuracy => Total == 0 ? 0 : (double)Right / Total;

    /// <summary>The counts by true state and then by state read.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Confusion { get; }

    internal int Right { get; }

    internal int Total { get; }
}
