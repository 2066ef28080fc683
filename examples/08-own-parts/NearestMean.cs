using Knack;

/// <summary>Reads the state whose recordings have the nearest mean in the first channel.</summary>
internal sealed class NearestMean : IClassifierRecipe
{
    public IStateClassifier Train(IReadOnlyList<LabelledRecording> recordings) => new Classifier(
        recordings.GroupBy(each => each.State)
            .ToDictionary(state => state.Key, state => state.Average(each => Mean(each.Recording))));

    private static double Mean(Recording recording) =>
        Enumerable.Range(0, recording.Length).Average(row => recording.Row(row)[0]);

    private sealed class Classifier(Dictionary<string, double> means) : IStateClassifier
    {
        // A reading can also carry a Confidence, and an Unfamiliarity that makes a run decline.
        public Reading Classify(Recording recording) => new(means.MinBy(state => Math.Abs(state.Value - Mean(recording))).Key);
    }
}
