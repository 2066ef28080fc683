namespace Knack;

/// <summary>A C-SVM on a recipe's features, with a confidence and a test of familiarity for each reading.</summary>
internal sealed class SvmClassifier : IStateClassifier
{
    private const int MostStates = 200;
    private const int MostRecordings = 10_000;

    private readonly string[] states;
    private readonly ChannelSet channels;
    private readonly IFeatureMap map;
    private readonly MulticlassSvm svm;
    private readonly Calibration calibration;
    private readonly Familiarity familiarity;

    public SvmClassifier(IReadOnlyList<LabelledRecording> recordings, Func<Signal[], IFeatureMap> fit, double c)
    {
        // Sorting makes the classifier the same however the states were interleaved.
        LabelledRecording[] sorted = [.. recordings.OrderBy(each => each.State, StringComparer.Ordinal)];
        states = [.. sorted.Select(each => each.State).Distinct()];
        if (sorted.Length is 0 or > MostRecordings || states.Length > MostStates)
        {
            throw new InputException($"A classifier needs 1 to {MostRecordings:N0} recordings of at most {MostStates} states, "
                + $"but there are {sorted.Length:N0} of {states.Length}.");
        }

        int[] labels = [.. sorted.Select(each => Array.IndexOf(states, each.State))];
        channels = ChannelSet.Of([.. sorted.Select(each => each.Recording)]);
        Signal[] signals = Cores.Map(sorted.Length, index => new Signal(sorted[index].Recording, channels));
        map = fit(signals);
        float[][] gram = map.Kernel.Gram(map.Training);
        svm = new MulticlassSvm(gram, labels, Enumerable.Range(0, labels.Length), c);
        calibration = Calibration.Fit(HeldOut(gram, labels, Folds.Assign(sorted), c));
        familiarity = new Familiarity(channels, signals);
    }

    public Reading Classify(Recording recording)
    {
        Signal signal = new(recording, channels);
        float[] features = map.Features(signal);
        Verdict verdict = svm.Decide(Array.ConvertAll(map.Training, known => map.Kernel.Between(known, features)));
        return new Reading(states[verdict.Label])
        {
            Confidence = calibration.Confidence(verdict),
            Unfamiliarity = familiarity.Objection(signal),
        };
    }

    private static List<(Verdict, bool)> HeldOut(float[][] gram, int[] labels, int[] folds, double c) =>
    [
        .. Cores.Map(Folds.Count, fold =>
        {
            ILookup<bool, int> inFold = Enumerable.Range(0, labels.Length).ToLookup(sample => folds[sample] == fold);
            HashSet<int> learnt = [.. inFold[false].Select(sample => labels[sample])];
            MulticlassSvm rest = new(gram, labels, inFold[false], c);
            return inFold[true].Where(sample => learnt.Contains(labels[sample]))
                .Select(sample => rest.Decide(gram[sample]) is var verdict ? (verdict, verdict.Label == labels[sample]) : default).ToList();
        }).SelectMany(verdicts => verdicts),
    ];
}
