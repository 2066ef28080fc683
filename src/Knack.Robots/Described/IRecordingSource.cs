namespace Knack.Robots;

/// <summary>Gives a described world's sensing action a recording for each reading.</summary>
internal interface IRecordingSource
{
    /// <summary>The readings that it has recordings of, or null for any.</summary>
    IReadOnlyList<string>? Readings { get; }

    /// <param name="reading">What the recording is to feel like.</param>
    /// <param name="collected">While a haptic database is collected, how many of this reading came before; else null.</param>
    /// <param name="random">The robot's luck.</param>
    Recording Draw(string reading, int? collected, Random random);
}
