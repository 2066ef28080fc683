namespace Knack;

/// <summary>Labelled recordings as signals and class numbers, sorted by state so that their interleaving changes nothing.</summary>
internal sealed class TrainingSet
{
    private const int MostStates = 200;
    private const int MostRecordings = 10_000;

    public TrainingSet(IReadOnlyList<LabelledRecording> recordings)
    {
        LabelledRecording[] sorted = [.. recordings.OrderBy(each => each.State, StringComparer.Ordinal)];
        States = [.. sorted.Select(each => each.State).Distinct()];
        if (sorted.Length is 0 or > MostRecordings || States.Length > MostStates)
        {
            throw new InputException($"A classifier needs 1 to {MostRecordings:N0} recordings of at most {MostStates} states, "
                + $"but there are {sorted.Length:N0} of {States.Length}.");
        }

        Labels = [.. sorted.Select(each => Array.IndexOf(States, each.State))];
        Channels = ChannelSet.Of([.. sorted.Select(each => each.Recording)]);
        Signals = Cores.Map(sorted.Length, index => new Signal(sorted[index].Recording, Channels));
        Folds = Knack.Folds.Assign(sorted);
        Recordings = sorted;
    }

    public IReadOnlyList<LabelledRecording> Recordings { get; }

    public string[] States { get; }

    public int[] Labels { get; }

    public ChannelSet Channels { get; }

    public Signal[] Signals { get; }

    /// <summary>The fold in which each recording is held out.</summary>
    public int[] Folds { get; }
}
