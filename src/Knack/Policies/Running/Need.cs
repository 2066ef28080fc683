namespace Knack.Policies;

/// <summary>Something that must have been read in this look before a condition or a value can be worked out.</summary>
/// <param name="Sensor">The sensing action that gives it.</param>
/// <param name="Slot">The measure's slot, or one of the two constants.</param>
internal readonly record struct Need(int Sensor, int Slot)
{
    private const int AnyAnswer = -1;
    private const int UnknownMeasure = -2;

    public static Need[] Of(Condition condition, Layout layout) => condition switch
    {
        StateIs { IsPrevious: false } state => [new(layout.SensorOf(state.Sensing), AnyAnswer)],
        AnyReading any => [new(layout.SensorOf(any.Sensing), AnyAnswer)],
        Between range => Of([range.Value], layout),
        _ => [],
    };

    public static Need[] Of(IEnumerable<Expression> expressions, Layout layout)
    {
        List<Need> needs = [];
        foreach (Expression expression in expressions)
        {
            Collect(expression, layout, needs);
        }

        return [.. needs];
    }

    /// <returns>The sensing action of the first need that is not met, or null if all are.</returns>
    public static int? FirstUnmet(Need[] needs, RunMemory memory)
    {
        foreach (Need need in needs)
        {
            if (!need.IsMet(memory))
            {
                return need.Sensor;
            }
        }

        return null;
    }

    private static void Collect(Expression expression, Layout layout, List<Need> needs)
    {
        if (expression is Measured { IsPrevious: false } measured)
        {
            int sensor = layout.SensorOf(measured.Sensing);
            needs.Add(new(sensor, layout.SlotOf(sensor, measured.Measure) ?? UnknownMeasure));
        }

        foreach (Expression part in expression.Parts())
        {
            Collect(part, layout, needs);
        }
    }

    private bool IsMet(RunMemory memory) => Slot switch
    {
        AnyAnswer => memory.HasRead(Sensor),
        UnknownMeasure => false,
        _ => !double.IsNaN(memory.Number(Slot)),
    };
}
