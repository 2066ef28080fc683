namespace Knack;

/// <summary>Estimates how well a recipe will read recordings that it has not seen.</summary>
public static class CrossValidation
{
    /// <summary>Holds out each fifth of the recordings in turn, in time order and with copies kept together, and trains on the rest.</summary>
    /// <param name="recipe">The recipe; it is called once for each fold, so all its scaling happens inside the folds.</param>
    /// <param name="recordings">The recordings, in the order in which they were made.</param>
    public static Validation Run(IClassifierRecipe recipe, IReadOnlyList<LabelledRecording> recordings)
    {
        int[] folds = Folds.Assign(recordings);
        List<(string, string)> outcomes = [];
        foreach (int fold in folds.Distinct())
        {
            ILookup<bool, LabelledRecording> inFold = recordings.Index().ToLookup(each => folds[each.Index] == fold, each => each.Item);
            // If all are copies of one recording nothing is left to learn from, and the first state stands in as a blind guess.
            IStateClassifier? classifier = inFold[false].Any() ? recipe.Train([.. inFold[false]]) : null;
            outcomes.AddRange(inFold[true].Select(each => (each.State, classifier?.Classify(each.Recording).State ?? recordings[0].State)));
        }

        return new Validation(recordings.Select(each => each.State), outcomes);
    }
}
