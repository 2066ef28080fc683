using Knack.Common;

namespace Knack.Plausibility;

/// <summary>What play has come to expect of one measure. A number that breaks with it is wild. Instances never change.</summary>
/// <param name="Measure">The measure, with the limits that the project declares.</param>
internal sealed record MeasureNorm(Measure Measure)
{
    /// <summary>A number is familiar up to this share of the stretch's length beyond either end.</summary>
    private const double MarginShare = 0.5;

    /// <summary>The least margin, as a share of the period or of the values' size, for a measure that hardly varies.</summary>
    private const double LeastMarginShare = 0.05;

    /// <summary>
    /// A number is far out beyond so many margins, which is three lengths. Even inches to millimetres go further.
    /// </summary>
    private const double MarginsOfReach = 6;

    /// <summary>A sensor that has given an angle over more than so many periods counts turns, and may go on counting.</summary>
    private const double MostWrappedPeriods = 1.5;

    /// <summary>The values that play believes, as the robot gave them, or null if there are none.</summary>
    public Stretch? Values { get; init; }

    /// <summary>The part of the circle that those cover, if the measure has a period.</summary>
    public Stretch? Arc { get; init; }

    /// <summary>Whether play has met so few starts that any number may yet be ordinary.</summary>
    public bool IsOpening { get; init; }

    /// <summary>Whether so few of those came from real resets that the next may lie well outside of play's own starts.</summary>
    public bool KnowsFewResets { get; init; }

    /// <summary>Whether two readings of one situation mostly differ.</summary>
    public bool IsNoisy { get; init; }

    /// <summary>Whether it is noisy, and a reading has hardly ever equalled the one before it.</summary>
    public bool NeverRepeats { get; init; }

    /// <summary>
    /// The moves that have hardly ever left it as it was, each as <see cref="RepeatRecord.MovesIn"/> names them.
    /// </summary>
    public IReadOnlyList<string> ChangedBy { get; init; } = [];

    /// <summary>What a person would call the range that play has met.</summary>
    public Stretch? Met => Measure.Period is null ? Values : Arc;

    /// <summary>The values, or the part of the circle, on which a run moves. Null if that is all of them.</summary>
    public MeasureRange? Familiar
    {
        get
        {
            if (Measure.Period is not { } period)
            {
                return Around(Values);
            }

            if (Arc is not { } arc)
            {
                return null;
            }

            double margin = Math.Max(MarginShare * arc.Length, LeastMarginShare * period);
            bool isPart = arc.Length + 2 * margin < period;
            return isPart ? new(Measure.Name, arc.Min - margin, arc.Max + margin) : null;
        }
    }

    /// <summary>
    /// The bounds that hold for the number as it is given, without wrapping: the declared ones, and for an angle a turn beyond
    /// those met. Null if there are none.
    /// </summary>
    public MeasureRange? Possible
    {
        get
        {
            MeasureRange? turns = Wraps ? Around(Values) : null;
            double? min = new[] { Measure.Min, turns?.Min }.Max();
            double? max = new[] { Measure.Max, turns?.Max }.Min();
            return min is null && max is null ? null : new(Measure.Name, min, max);
        }
    }

    /// <summary>Both of those ranges as far as there are any, each with the period by which it is to be read.</summary>
    public IEnumerable<(MeasureRange Range, double? Period)> Bounds
    {
        get
        {
            if (Familiar is { } familiar)
            {
                yield return (familiar, Measure.Period);
            }

            if (Possible is { } possible)
            {
                yield return (possible, null);
            }
        }
    }

    private bool Wraps => Values?.Length <= MostWrappedPeriods * Measure.Period;

    /// <summary>Whether a run would move on this number.</summary>
    public bool Accepts(double value) => Measure.Allows(value) && Bounds.All(each => each.Range.Holds(value, each.Period));

    /// <summary>Whether a number is so far out that a second reading is not enough to believe it.</summary>
    public bool IsFar(double value) => Values is { } values && values.GapTo(value) > MarginsOfReach * MarginOf(values);

    /// <summary>
    /// Whether an unfamiliar number that comes again to the last digit is a code, such as a sensor's 0 for "nothing found". A
    /// noisy sensor does not repeat a measurement so, unless a move has brought the part against a stop nearby.
    /// </summary>
    public bool TakesForCode(double value, bool atStart) => IsNoisy && !Measure.HasLimits && (atStart || IsFar(value));

    /// <summary>Whether another reading of the same situation shows an unfamiliar number to be a glitch.</summary>
    public bool IsContradicted(double value, double other) =>
        Values is { } values && Accepts(other) && Math.Abs(value - other) > MarginOf(values);

    /// <summary>The same after a further value is believed. An arc grows at whichever end is nearer.</summary>
    public MeasureNorm With(double value)
    {
        Stretch values = Values?.With(value) ?? Stretch.At(value);
        if (Measure.Period is null)
        {
            return this with { Values = values };
        }

        Stretch arc = Arc ?? Stretch.At(value);
        double nearest = arc.Middle + Period.Wrap(value - arc.Middle, Measure.Period);
        return this with { Values = values, Arc = arc.With(nearest) };
    }

    /// <summary>An angle may be given from −180 or from 0, so its margin is at least a whole turn.</summary>
    private double MarginOf(Stretch values) =>
        Math.Max(MarginShare * values.Length, Measure.Period ?? LeastMarginShare * values.Magnitude);

    /// <summary>A pin of release 1.1.0 may hold a stretch so long that its margin overflows.</summary>
    private MeasureRange? Around(Stretch? stretch) => stretch is { Magnitude: <= Measure.Largest } values
        ? new(Measure.Name, values.Min - MarginOf(values), values.Max + MarginOf(values))
        : null;
}
