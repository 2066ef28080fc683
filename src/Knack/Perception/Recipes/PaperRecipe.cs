using System.Numerics.Tensors;

namespace Knack;

/// <summary>The paper's classifier: recordings are cut to the shortest, flattened, scaled to [−1, 1] and given to a C-SVM.</summary>
public sealed class PaperRecipe : IClassifierRecipe
{
    private const double C = 5;

    /// <summary>Whether the kernel is the dot product. Otherwise it is the RBF kernel with γ = 1 / features.</summary>
    public bool Linear { get; init; }

    /// <inheritdoc/>
    public IStateClassifier Train(IReadOnlyList<LabelledRecording> recordings) =>
        new SvmClassifier(recordings, signals => new Flattening(signals, Linear), C);

    private sealed class Flattening : IFeatureMap
    {
        // Keeps the squares of a wild reading within single precision.
        private const double Farthest = 1e9;

        private readonly int length;
        private readonly double[] lowest;
        private readonly double[] highest;

        public Flattening(Signal[] signals, bool linear)
        {
            length = signals.Min(signal => signal.Length);
            (lowest, highest) = (Flatten(signals[0]), Flatten(signals[0]));
            foreach (double[] flat in signals.Select(Flatten))
            {
                TensorPrimitives.Min<double>(lowest, flat, lowest);
                TensorPrimitives.Max<double>(highest, flat, highest);
            }

            Kernel = linear ? Kernel.Linear : new Kernel(1.0 / lowest.Length);
            Training = Cores.Map(signals.Length, index => Features(signals[index]));
        }

        public Kernel Kernel { get; }

        public float[][] Training { get; }

        public float[] Features(Signal signal)
        {
            double[] flat = Flatten(signal);
            float[] scaled = new float[flat.Length];
            for (int i = 0; i < flat.Length; i++)
            {
                double range = highest[i] - lowest[i];
                scaled[i] = range > 0 ? (float)Math.Clamp(2 * (flat[i] - lowest[i]) / range - 1, -Farthest, Farthest) : 0;
            }

            return scaled;
        }

        /// <summary>A later recording may be shorter than all in training; it keeps its last value.</summary>
        private double[] Flatten(Signal signal)
        {
            double[] flat = new double[signal.Width * length];
            for (int channel = 0; channel < signal.Width; channel++)
            {
                Span<double> target = flat.AsSpan(channel * length, length);
                target.Fill(signal.Channel(channel)[^1]);
                signal.Channel(channel)[..Math.Min(length, signal.Length)].CopyTo(target);
            }

            return flat;
        }
    }
}
