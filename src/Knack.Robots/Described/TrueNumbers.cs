using System.Text.Json;
using Knack.Common;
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
    public bool Within(IReadOnlyList<Region>? regions, string state, Behaviour request) => regions?.Any(region =>
        (region.States?.Contains(state) ?? true) && region.Windows.All(window =>
            Period.Within(Value(window.Of, request), window.Within.Min, window.Within.Max, PeriodOf(window.Of)))) ?? true;

    /// <summary>How far the nearest of the regions is now, or null if none of them covers the state.</summary>
    public double? DistanceTo(IReadOnlyList<Region> regions, string state, Behaviour request) => regions
        .Where(region => region.States?.Contains(state) ?? true)
        .Min(double? (region) => Math.Sqrt(region.Windows.Sum(window => Math.Pow(Gap(window.Of, window.Within, request), 2))));

    /// <summary>A formula of the measures alone.</summary>
    public double Value(Quantity quantity) => Period.Wrap(Value(quantity, Behaviour.Void), PeriodOf(quantity));

    /// <summary>Of several changes to one measure, the first whose regions hold takes place.</summary>
    public void Apply(IReadOnlyList<Change> changes, string state, Behaviour request)
    {
        if (changes.Count == 0)
        {
            return;
        }

        List<(Change Change, double To)> moves = [.. changes.Where(change => Within(change.When, state, request))
            .DistinctBy(change => change.Measure).Select(change => (change, Value(change.To, request)))];
        foreach ((Change change, double to) in moves)
        {
            double spread = double.Hypot(change.Noise, change.Error * (to - values[change.Measure]));
            Set(described[change.Measure], change.Stops.Clamp(to + Normal.Sample(random, 0, spread)));
        }
    }

    public Dictionary<string, double?> Read(IReadOnlyList<Gauge> gauges) => gauges.ToDictionary(
        gauge => gauge.Name,
        double? (gauge) => random.NextDouble() < gauge.Dropout
            ? null
            : Period.Wrap(Value(gauge.Of, Behaviour.Void) + Normal.Sample(random, 0, gauge.Noise), PeriodOf(gauge.Of)));

    /// <summary>The project may let Knack choose a parameter, or fix it under <c>args</c>.</summary>
    public static double? Given(Behaviour behaviour, string parameter) =>
        behaviour.Values.TryGetValue(parameter, out double chosen) ? chosen
        : behaviour.Args is { ValueKind: JsonValueKind.Object } args
            && args.TryGetProperty(parameter, out JsonElement given) && given.ValueKind == JsonValueKind.Number
            ? given.GetDouble()
        : null;

    private double Gap(Quantity quantity, Interval window, Behaviour request)
    {
        double value = Value(quantity, request);
        double? period = PeriodOf(quantity);
        return Period.Within(value, window.Min, window.Max, period)
            ? 0
            : Math.Min(Math.Abs(Period.Wrap(value - window.Min, period)), Math.Abs(Period.Wrap(value - window.Max, period)));
    }

    private double? PeriodOf(Quantity quantity) => quantity.PeriodAmong(measures);

    private double Value(Quantity quantity, Behaviour request) =>
        quantity.Value(name => values.TryGetValue(name, out double value) ? value : Argument(request, name));

    private static double Argument(Behaviour request, string name) => Interval.Any.Clamp(Given(request, name)
        ?? throw new RobotFaultException($"In the described world, '{request.Name}' needs the parameter '{name}'."));

    private void Set(WorldMeasure measure, double value) =>
        values[measure.Name] = Period.Wrap(measure.Limits.Clamp(value), measure.Period);
}
