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

        bool HasNumbers(Reading reading) => measures.Any(measure => double.IsFinite(reading.Number(measure.Name)));
        IEnumerable<Trial> all =
            from look in looks
            from first in look.Readings.Where(each => each.Sensor == sensor).Take(1)
            select new Trial(SeenByOthers(look, sensor), [], HasNumbers(first.Reading));
        List<Trial> trials = [.. all.TakeLast(MostReadings)];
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
                if (words.Variables[v].Measure is { } measure)
                {
                    values[v] = reading.Number(measure.Name);
                }
                else if (words.StateOf(v, reading) is >= 0 and int state)
                {
                    values[v] = state;
                }
            }
        }

        return new(values);
    }
}
