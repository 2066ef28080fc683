namespace Knack.Policies;

/// <summary>
/// Numbers the sensing actions in the given order and gives each measure a slot, so that a run finds them without their names.
/// </summary>
internal sealed class Layout
{
    private readonly SensingProfile[] sensing;
    private readonly bool[] isArgument;

    /// <summary>Each sensing action's first slot, and then the number of slots.</summary>
    private readonly int[] firstSlots;

    public Layout(IReadOnlyList<SensingProfile> sensing)
    {
        this.sensing = [.. sensing];
        isArgument = [.. sensing.Select(profile => profile.IsArgument)];
        firstSlots = new int[sensing.Count + 1];
        for (int sensor = 0; sensor < sensing.Count; sensor++)
        {
            firstSlots[sensor + 1] = firstSlots[sensor] + (sensing[sensor].Measures?.Count ?? 0);
        }
    }

    public IReadOnlyList<SensingProfile> Sensing => sensing;

    public int SensorCount => sensing.Length;

    public int SlotCount => firstSlots[^1];

    /// <summary>The slot of a sensing action's first measure. Its other measures follow in the order of its profile.</summary>
    public int FirstSlotOf(int sensor) => firstSlots[sensor];

    /// <inheritdoc cref="ArgumentSource"/>
    public bool IsArgument(int sensor) => isArgument[sensor];

    public int MeasureCountOf(int sensor) => firstSlots[sensor + 1] - firstSlots[sensor];

    /// <exception cref="ArgumentException">The layout has no such sensing action.</exception>
    public int SensorOf(string name)
    {
        for (int sensor = 0; sensor < sensing.Length; sensor++)
        {
            if (sensing[sensor].Name == name)
            {
                return sensor;
            }
        }

        throw new ArgumentException($"There is no sensing action '{name}'.", nameof(name));
    }

    /// <returns>The slot, or null if the sensing action does not give that measure, which is then always missing.</returns>
    public int? SlotOf(int sensor, string measure)
    {
        IReadOnlyList<Measure> measures = sensing[sensor].Measures ?? [];
        for (int place = 0; place < measures.Count; place++)
        {
            if (measures[place].Name == measure)
            {
                return firstSlots[sensor] + place;
            }
        }

        return null;
    }

    /// <returns>A function that gives the value, or NaN if it is undefined or needs a measure that has not been read.</returns>
    public Func<RunMemory, double> Compile(Expression expression) => Meaning.Of(expression, this);

    /// <returns>A function that tells whether the condition holds on what has been read.</returns>
    public Func<RunMemory, bool> Compile(Condition condition) => Meaning.Of(condition, this);
}
