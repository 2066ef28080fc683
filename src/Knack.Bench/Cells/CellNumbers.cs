namespace Knack.Bench.Cells;

/// <summary>The answer of a sensing action that measures.</summary>
internal readonly struct CellNumbers(Measure[] measures, double?[] values)
{
    /// <summary>A measure's number, or NaN if it could not be measured.</summary>
    public double this[string name]
    {
        get
        {
            for (int i = 0; i < measures.Length; i++)
            {
                if (measures[i].Name == name)
                {
                    return values[i] ?? double.NaN;
                }
            }

            throw new KeyNotFoundException($"The sensing action has no measure '{name}'.");
        }
    }

    /// <summary>The numbers by name, with null for one that could not be measured.</summary>
    public Dictionary<string, double?> ToDictionary() => measures.Select(measure => measure.Name).Zip(values).ToDictionary();
}
