namespace Knack;

/// <summary>A scaling and a C-SVM, fitted to features and their classes.</summary>
internal sealed class Model
{
    private readonly Kernel kernel;
    private readonly Scaling scaling;
    private readonly float[][] known;
    private readonly MulticlassSvm svm;

    public Model(IFeatureMap map, float[][] features, int[] labels)
    {
        (kernel, scaling) = (map.Kernel, map.ScalingFor(features, labels));
        known = Array.ConvertAll(features, scaling.Apply);
        svm = new MulticlassSvm(kernel.Gram(known), labels, map.C);
    }

    public Verdict Decide(float[] features)
    {
        float[] scaled = scaling.Apply(features);
        return svm.Decide(Array.ConvertAll(known, sample => kernel.Between(sample, scaled)));
    }
}
