namespace Knack;

/// <summary>Shows a recipe only some channels of each recording.</summary>
internal sealed class ChannelSelection(IClassifierRecipe recipe, IReadOnlyList<string> names) : IClassifierRecipe
{
    private readonly ChannelSet channels = new([.. names.Distinct()]);

    public IClassifierRecipe Inner => recipe;

    public IStateClassifier Train(IReadOnlyList<LabelledRecording> recordings) =>
        new Classifier(this, recipe.Train(Select(recordings)));

    public IReadOnlyList<LabelledRecording> Select(IReadOnlyList<LabelledRecording> recordings) =>
        [.. recordings.Select(each => each with { Recording = Select(each.Recording) })];

    private Recording Select(Recording recording)
    {
        int[] columns = channels.ColumnsIn(recording);
        double[] values = new double[recording.Length * columns.Length];
        for (int row = 0; row < recording.Length; row++)
        {
            for (int channel = 0; channel < columns.Length; channel++)
            {
                values[row * columns.Length + channel] = recording.Row(row)[columns[channel]];
            }
        }

        return new Recording(channels.Names, recording.Time.ToArray(), values) { Source = recording.Source };
    }

    private sealed class Classifier(ChannelSelection selection, IStateClassifier inner) : IStateClassifier
    {
        public Reading Classify(Recording recording) => inner.Classify(selection.Select(recording));
    }
}
