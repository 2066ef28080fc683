using System.Numerics.Tensors;

namespace Knack;

/// <summary>A scaling and a C-SVM, fitted to features and their classes.</summary>
internal sealed class Model
{
    private const int MostTrialsPerState = 30;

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

    /// <summary>Reads training samples with models that have not seen them, to learn what margins and distances are usual.</summary>
    public static Trial[] HeldOut(IFeatureMap map, TrainingSet set)
    {
        (int[] labels, int[] folds) = (set.Labels, set.Folds);
        int[] chosen = [.. Enumerable.Range(0, labels.Length).GroupBy(sample => labels[sample]).SelectMany(state =>
            state.Chunk((state.Count() + MostTrialsPerState - 1) / MostTrialsPerState).Select(neighbours => neighbours[0]))];
        return [.. Cores.Map(Folds.Count, fold =>
        {
            int[] rest = Array.FindAll(chosen, sample => folds[sample] != fold);
            int[] restLabels = Array.ConvertAll(rest, sample => labels[sample]);
            int[] held = Array.FindAll(chosen, sample => folds[sample] == fold && restLabels.Contains(labels[sample]));
            if (held.Length == 0)
            {
                return [];
            }

            Model without = new(map, Array.ConvertAll(rest, sample => map.Training[sample]), restLabels);
            return Array.ConvertAll(held, sample => new Trial(
                without.Decide(map.Training[sample]), labels[sample], without.DistanceToNearest(map.Training[sample])));
        }).SelectMany(trials => trials)];
    }

    public Verdict Decide(float[] features)
    {
        float[] scaled = scaling.Apply(features);
        return svm.Decide(Array.ConvertAll(known, sample => kernel.Between(sample, scaled)));
    }

    public double DistanceToNearest(float[] features)
    {
        float[] scaled = scaling.Apply(features);
        return known.Min(sample => TensorPrimitives.Distance(sample, scaled));
    }
}

/// <summary>How a sample of a known class was read while it was held out.</summary>
internal readonly record struct Trial(Verdict Verdict, int Label, double Distance);
