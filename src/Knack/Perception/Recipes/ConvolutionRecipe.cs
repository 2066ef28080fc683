namespace Knack;

/// <summary>
/// The default classifier: a linear C-SVM on how often fixed, dilated convolution kernels respond, after MiniRocket
/// (Dempster, Schmidt and Webb, 2021). It needs no tuning, and copes with unequal lengths, rates and timing.
/// </summary>
public sealed class ConvolutionRecipe : IClassifierRecipe
{
    private const double C = 100;

    /// <inheritdoc/>
    public IStateClassifier Train(IReadOnlyList<LabelledRecording> recordings) =>
        new SvmClassifier(recordings, signals => new ConvolutionFeatures(signals), C);
}
