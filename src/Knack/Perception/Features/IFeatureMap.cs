namespace Knack;

/// <summary>Turns signals into the vectors that the SVM sees.</summary>
internal interface IFeatureMap
{
    Kernel Kernel { get; }

    /// <summary>The price of a margin violation.</summary>
    double C { get; }

    /// <summary>The unscaled features of the training set, in its order.</summary>
    float[][] Training { get; }

    /// <summary>The unscaled features of any signal, filled up to <see cref="Lanes.Whole"/> vectors.</summary>
    float[] Features(Signal signal);

    /// <summary>The scaling that the recipe derives from these samples and their classes.</summary>
    Scaling ScalingFor(float[][] samples, int[] labels);
}
