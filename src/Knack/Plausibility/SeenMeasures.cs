using Knack.Policies;

namespace Knack.Plausibility;

/// <summary>What one skill's play has come to expect of its measures, from its history or as it was pinned.</summary>
/// <param name="normOf">Gives the norm of a sensing action's measure.</param>
internal sealed class SeenMeasures(Func<string, Measure, MeasureNorm> normOf)
{
    public MeasureNorm NormOf(string sensing, Measure measure) => normOf(sensing, measure);

    /// <summary>The norms of all measures of a sensing action.</summary>
    public List<MeasureNorm> NormsOf(SensingAction action) =>
        [.. (action.Measures ?? []).Select(measure => normOf(action.Name, measure))];

    /// <summary>Sets a reading's wild numbers aside. They then count as not measured, and the reading says why.</summary>
    /// <param name="reading">The reading as the robot gave it.</param>
    /// <param name="norms">The norms of its measures.</param>
    /// <param name="frozen">The measures that only repeat their last number.</param>
    public static Reading Screen(Reading reading, IEnumerable<MeasureNorm> norms, IReadOnlyCollection<string> frozen)
    {
        Dictionary<string, double>? kept = null;
        string? why = null;
        foreach (MeasureNorm norm in norms)
        {
            if (Objection(norm, reading.Number(norm.Measure.Name), frozen.Contains(norm.Measure.Name)) is { } objection)
            {
                kept ??= new(reading.Measures!);
                kept[norm.Measure.Name] = double.NaN;
                why ??= objection;
            }
        }

        if (kept is not null)
        {
            return reading with { Measures = kept, Given = reading.Measures, Unfamiliarity = why };
        }

        return reading.Familiar ? reading : reading with { Unfamiliarity = null };
    }

    private static string? Objection(MeasureNorm norm, double value, bool isFrozen)
    {
        if (double.IsNaN(value) || (norm.Accepts(value) && !isFrozen))
        {
            return null;
        }

        string fact = $"'{norm.Measure.Name}' is {PolicyText.Number(value)}";
        if (value < norm.Measure.Min)
        {
            return $"{fact}, below its 'min' of {PolicyText.Number(norm.Measure.Min.Value)}.";
        }

        if (value > norm.Measure.Max)
        {
            return $"{fact}, above its 'max' of {PolicyText.Number(norm.Measure.Max.Value)}.";
        }

        if (norm.Accepts(value))
        {
            return $"{fact} again, to the last digit, so the sensor seems to have frozen.";
        }

        Stretch? met = norm.Possible?.Holds(value, period: null) == false ? norm.Values : norm.Met;
        return met is (double min, double max)
            ? $"{fact}, but play has only met {PolicyText.Number(min)} to {PolicyText.Number(max)}."
            : $"{fact}, which no sensor measures.";
    }
}
