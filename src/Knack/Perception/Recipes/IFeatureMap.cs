namespace Knack;

/// <summary>Turns a signal into the vector that the SVM sees. All scaling was fixed by the training set.</summary>
internal interface IFeatureMap
{
    Kernel Kernel { get; }

    /// <summary>The vectors of the training set, in its order.</summary>
    float[][] Training { get; }

    float[] Features(Signal signal);
}
