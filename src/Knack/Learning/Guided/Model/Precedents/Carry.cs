namespace Knack.Learning.Guided.Model;

/// <summary>What one use did to one variable, beside its law.</summary>
/// <param name="Before">The value before.</param>
/// <param name="After">The value afterwards, or NaN if either was not read.</param>
/// <param name="Predicted">What the law predicted.</param>
/// <param name="Course">How the two compare.</param>
internal readonly record struct Result(double Before, double After, double Predicted, Course Course);

internal enum Course
{
    /// <summary>It obeyed the law, or was not read.</summary>
    Lawful,

    /// <summary>It did not move.</summary>
    Still,

    /// <summary>It did something else.</summary>
    Exception,
}

/// <summary>How a precedent's result on one variable carries over to another occasion.</summary>
/// <param name="OfAll">Whether the results that obey the law carry over too, because the law is too rough.</param>
/// <param name="IsAbsolute">
/// Whether the number lands where it did then, as at a stop. Otherwise it misses the law by as much, as after a jump.
/// </param>
/// <param name="Blur">The deviation that is added, in the number's unit.</param>
internal sealed record Carry(bool OfAll, bool IsAbsolute, double Blur)
{
    /// <summary>
    /// Whether a precedent that did not move carries its value over too, as for a switch that only tells where a part has come
    /// to.
    /// </summary>
    public bool EvenIfStill { get; init; }

    public bool IsNamed { get; init; }

    /// <summary>
    /// Whether a precedent leaves the result to the law or, for a named variable, to the table. A change from one state tells
    /// nothing of another.
    /// </summary>
    public bool Defers(in Result precedent, double before) =>
        double.IsNaN(precedent.After)
        || (precedent.Course == Course.Lawful && !OfAll)
        || (IsNamed && !EvenIfStill && precedent.Before != before);

    /// <summary>The centre and deviation of the result where a precedent that does not defer repeats itself.</summary>
    public (double Centre, double Deviation) Repeat(in Result precedent, double before, double predicted)
    {
        if (precedent.Course == Course.Still && !EvenIfStill)
        {
            return (before, 0);
        }

        return (IsAbsolute ? precedent.After : predicted + precedent.After - precedent.Predicted, Blur);
    }
}
