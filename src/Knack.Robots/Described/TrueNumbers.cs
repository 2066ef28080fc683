using Knack.Common;
using Knack.Control;
using MathNet.Numerics.Distributions;

namespace Knack.Robots;

/// <summary>The present values of a described world's measures.</summary>
internal sealed class TrueNumbers(IReadOnlyList<WorldMeasure> measures, Random random)
{
    private readonly Dictionary<string, WorldMeasure> described = measures.ToDictionary(measure => measure.Name);
    private readonly Dictionary<string, double> values = [];

    public double this[string measure] => values[measure];

    /// <summary>Draws a start, within the situation's own intervals where it has any.</summary>
    public TrueNumbers Draw(Situation? situation = null)
    {
        foreach (WorldMeasure measure in measures)
        {
            Set(measure, (situation?.Measures.GetValueOrDefault(measure.Name, measure.Start) ?? measure.Start).Draw(random));
        }

        return this;
    }

    /// <summary>Whether any of the regions holds now. Null holds everywhere.</summary>
    public bool Within(IReadOnlyList<Region>? regions, Occasion now) => regions?.Any(region =>
        now.IsCoveredBy(region) && region.Windows.All(window =>
            Period.Within(Unwrapped(window.Of, now), window.Within.Min, window.Within.Max, PeriodOf(window.Of)))) ?? true;

    /// <summary>How far the nearest of the regions is now, or null if none of them covers the state and the choices.</summary>
    public double? DistanceTo(IReadOnlyList<Region> regions, Occasion now) => regions
        .Where(now.IsCoveredBy)
        .Min(double? (region) => Math.Sqrt(region.Windows.Sum(window => Math.Pow(Gap(window.Of, window.Within, now), 2))));

    public double Value(Quantity quantity, Occasion now) => Period.Wrap(Unwrapped(quantity, now), PeriodOf(quantity));

    public TimeSpan DurationOf(WorldBehaviour behaviour, Occasion now) => behaviour.DurationParts is { } parts
        ? TimeSpan.FromSeconds(Math.Min(parts.Sum(part => Math.Abs(Value(part, now))), RequestClock.MostSeconds))
        : behaviour.Duration;

    /// <summary>Of several changes to one measure, the first whose regions hold takes place.</summary>
    public void Apply(IReadOnlyList<Change> changes, Occasion now)
    {
        if (changes.Count == 0)
        {
            return;
        }

        List<(Change Change, double To)> moves = [.. changes.Where(change => Within(change.When, now))
            .DistinctBy(change => change.Measure).Select(change => (change, Unwrapped(change.To, now)))];
        foreach ((Change change, double to) in moves)
        {
            double spread = double.Hypot(change.Noise, change.Error * (to - values[change.Measure]));
            Set(described[change.Measure], change.Stops.Clamp(to + Normal.Sample(random, 0, spread)));
        }
    }

    /// <summary>The answer of a sensing action that has gauges.</summary>
    public Sensation Read(WorldSensing sensing, Occasion now) => new(sensing.Gauges!.ToDictionary(
        gauge => gauge.Name, gauge => Read(gauge, now)))
    {
        Poses = sensing.Poses.Count == 0
            ? null
            : sensing.Poses.ToDictionary(pose => pose.Name, pose => pose.Read(part => Unwrapped(part, now), random)),
    };

    private double? Read(Gauge gauge, Occasion now) => random.NextDouble() < gauge.Dropout
        ? null
        : Period.Wrap(Unwrapped(gauge.Of, now) + Normal.Sample(random, 0, gauge.Noise), PeriodOf(gauge.Of));

    private double Gap(Quantity quantity, Interval window, Occasion now)
    {
        double value = Unwrapped(quantity, now);
        double? period = PeriodOf(quantity);
        return Period.Within(value, window.Min, window.Max, period)
            ? 0
            : Math.Min(Math.Abs(Period.Wrap(value - window.Min, period)), Math.Abs(Period.Wrap(value - window.Max, period)));
    }

    private double? PeriodOf(Quantity quantity) => quantity.PeriodAmong(measures);

    private double Unwrapped(Quantity quantity, Occasion now) =>
        quantity.Value(name => values.TryGetValue(name, out double value) ? value : now.Number(name));

    private void Set(WorldMeasure measure, double value) =>
        values[measure.Name] = Period.Wrap(measure.Limits.Clamp(value), measure.Period);
}
