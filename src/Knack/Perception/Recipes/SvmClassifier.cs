namespace Knack;

/// <summary>A C-SVM on a recipe's features, with a confidence and a test of familiarity for each reading.</summary>
internal sealed class SvmClassifier : IStateClassifier
{
    private readonly string[] states;
    private readonly ChannelSet channels;
    private readonly IFeatureMap map;
    private readonly ConvolutionFeatures convolution;
    private readonly Model model;
    private readonly Calibration calibration;
    private readonly SensorCheck sensor;
    private readonly Novelty novelty;

    public SvmClassifier(IFeatureRecipe recipe, IReadOnlyList<LabelledRecording> recordings)
    {
        TrainingSet set = new(recordings);
        (states, channels, map) = (set.States, set.Channels, recipe.Fit(set.Signals));
        model = new Model(map, map.Training, set.Labels);
        calibration = Calibration.Fit(set.HeldOut(
            map.Training,
            (features, labels) => new Model(map, features, labels),
            (without, features, label) => without.Decide(features) is var verdict ? (verdict, verdict.Label == label) : default));

        // Distances between flattened recordings grow with every shift in timing, so novelty always uses convolution features.
        convolution = map as ConvolutionFeatures ?? new ConvolutionFeatures(set.Signals, vectorised: true);
        (sensor, novelty) = (new SensorCheck(set), new Novelty(set, convolution));
    }

    public Reading Classify(Recording recording)
    {
        Signal signal = new(recording, channels);
        float[] features = map.Features(signal);
        Verdict verdict = model.Decide(features);
        string? objection = sensor.Objection(signal)
            ?? novelty.Objection(map == convolution ? features : convolution.Features(signal));
        return new Reading(states[verdict.Label])
        {
            // Margins grow with the distance from all that is known, so for an unfamiliar recording they mean nothing.
            Confidence = objection is null ? calibration.Confidence(verdict) : 1.0 / states.Length,
            Unfamiliarity = objection,
        };
    }
}
