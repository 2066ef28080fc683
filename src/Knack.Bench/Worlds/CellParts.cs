using Knack.Policies;
using Knack.Robots;

namespace Knack.Bench.Worlds;

/// <summary>A cell's measure with its start range, or a parameter with its allowed range.</summary>
internal sealed record Variable(string Name, Interval Range, double? Period)
{
    public Quantity Value => Quantity.Of(Name);

    public Gauge Read(double noise, double dropout = 0) => new(Name, Value, noise, dropout);

    public Change Shift(Quantity by, double error = 0.05) => new(Name, Value + by) { Error = error };

    public Change Set(Quantity to, double noise) => new(Name, to) { Noise = noise };

    public (Quantity, Interval) Near(double centre, double reach) => (Value, Interval.Around(centre, reach));

    /// <summary>An expert's formula for this parameter.</summary>
    public KeyValuePair<string, Formula> Is(double offset, params Term[] terms) =>
        new(Name, Formula.Linear(offset, terms, Range.Min, Range.Max));
}

/// <summary>A cell's sensing action that reports states, with the name that it gives to each felt number.</summary>
internal sealed record Feel(string Name, IReadOnlyDictionary<int, string> Reports)
{
    public Condition Reads(int felt) => new StateIs(Name, [Reports[felt]]);
}

/// <summary>A cell's sensing action that answers with numbers.</summary>
internal sealed record Camera(string Name)
{
    public Condition Near(Variable measure, double centre, double reach) =>
        new Between(new Measured(Name, measure.Name), centre - reach, centre + reach, measure.Period);

    public Term Times(double gain, Variable measure, double origin = 0) => new(Name, measure.Name, gain, origin, measure.Period);
}

/// <summary>Short forms for experts' rules.</summary>
internal static class ExpertRules
{
    /// <summary>Runs the steps, if there are any, and then looks again.</summary>
    public static Rule Checked(Condition[] when, params IEnumerable<Call> steps) =>
        steps.ToList() is [_, ..] all ? new(when, all) { LookAgainAfter = all.Count } : new(when, []);

    public static IEnumerable<Call> Repeat(string behaviour, int times) => Enumerable.Repeat(new Call(behaviour), times);

    public static Call With(string behaviour, params KeyValuePair<string, Formula>[] values) =>
        new(behaviour, values.ToDictionary());

    /// <summary>Always tries the basic behaviour at once, with these parameters.</summary>
    public static Rule TryWith(params KeyValuePair<string, Formula>[] values) => new([], []) { Basic = values.ToDictionary() };

    /// <summary>The quarter turns that lead from a pose to pose 0.</summary>
    public static IEnumerable<Call> TurnHome(string turn, int pose) => Repeat(turn, (4 - pose) % 4);
}
