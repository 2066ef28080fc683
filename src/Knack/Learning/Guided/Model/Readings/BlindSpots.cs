namespace Knack.Learning.Guided.Model;

/// <summary>
/// Where the sensing actions give no numbers, as a scanner does before a shut door. That is learnt from what the other sensing
/// actions read in the same look. Where those explain nothing, numbers are missing at random.
/// </summary>
internal sealed class BlindSpots(Vocabulary words, SensorModel calibration, IReadOnlyList<Look> looks)
{
    /// <summary>Only so many of the latest readings count.</summary>
    private const int MostReadings = 256;

    /// <summary>By sensing action, where it gives its numbers. It is null for one that always has.</summary>
    private Domain?[] Sighted => field ??= [.. words.Sensors.Select((_, sensor) => Fit(sensor))];

    public bool AreKnown => Array.Exists(Sighted, domain => domain is not null);

    /// <summary>The variables that decide whether a sensing action gives its numbers.</summary>
    public int[] CausesOf(int sensor) => Sighted[sensor]?.Variables ?? [];

    public double ChanceOfNumbers(int sensor, Situation at) => Sighted[sensor]?.Chance(at, []) ?? 1;

    private Domain? Fit(int sensor)
    {
        if (words.Sensors[sensor].Measures is not { } measures)
        {
            return null;
        }

        List<Trial> trials = [.. looks
            .SelectMany(look => look.Readings.Where(each => each.Sensor == sensor).Take(1), (look, each) => (look, each.Reading))
            .TakeLast(MostReadings)
            .Select(each => new Trial(
                SeenByOthers(each.look, sensor), [], measures.Any(measure => double.IsFinite(each.Reading.Number(measure.Name)))))];
        bool isMixed = trials.Count(trial => !trial.Hit) > 1 && trials.Exists(trial => trial.Hit);
        return isMixed ? new(new(words, calibration, [], moved: []), trials) : null;
    }

    private Situation SeenByOthers(Look look, int except)
    {
        double[] values = [.. words.Variables.Select(_ => double.NaN)];
        foreach ((int sensor, Reading reading) in look.Readings.Where(each => each.Sensor != except))
        {
            foreach (int v in words.ReadBy[sensor])
            {
                double value = words.Variables[v].Measure is { } measure ? reading.Number(measure.Name) : words.StateOf(v, reading);
                values[v] = v < words.Named.Length && value < 0 ? double.NaN : value;
            }
        }

        return new(values);
    }
}
