namespace Knack;

/// <summary>A C-SVM on a recipe's features, with a confidence and a test of familiarity for each reading.</summary>
internal sealed class SvmClassifier : IStateClassifier
{
    private readonly string[] states;
    private readonly ChannelSet channels;
    private readonly Stage reader;
    private readonly Stage watcher;
    private readonly Calibration calibration;
    private readonly Familiarity familiarity;

    public SvmClassifier(IFeatureRecipe recipe, IReadOnlyList<LabelledRecording> recordings)
    {
        TrainingSet set = new(recordings);
        (states, channels) = (set.States, set.Channels);
        reader = Stage.Fit(recipe, set);
        // Distances between flattened recordings grow with every shift in timing, so familiarity always uses convolution features.
        watcher = recipe is ConvolutionRecipe ? reader : Stage.Fit(new ConvolutionRecipe(), set);
        calibration = Calibration.Fit([.. reader.Trials.Select(trial => (trial.Verdict, trial.Verdict.Label == trial.Label))]);
        familiarity = new Familiarity(set, watcher.Trials.Select(trial => trial.Distance));
    }

    public Reading Classify(Recording recording)
    {
        Signal signal = new(recording, channels);
        float[] features = reader.Map.Features(signal);
        Verdict verdict = reader.Model.Decide(features);
        double distance = watcher.Model.DistanceToNearest(watcher == reader ? features : watcher.Map.Features(signal));
        return new Reading(states[verdict.Label])
        {
            Confidence = calibration.Confidence(verdict),
            Unfamiliarity = familiarity.Objection(signal, distance),
        };
    }

    private sealed record Stage(IFeatureMap Map, Model Model, Trial[] Trials)
    {
        public static Stage Fit(IFeatureRecipe recipe, TrainingSet set)
        {
            IFeatureMap map = recipe.Fit(set.Signals);
            return new Stage(map, new Model(map, map.Training, set.Labels), Model.HeldOut(map, set));
        }
    }
}
