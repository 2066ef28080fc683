using Knack.Common;
using Knack.Policies;

namespace Knack.Monitoring;

/// <summary>
/// Holds one sensing action's readings in runs against those in play. Only the first reading of a rollout counts, and only before
/// any move, since later ones depend on the policy. Counting readings in the tails of play's assumes no distribution.
/// </summary>
internal sealed class SensorWatch(SensingAction action)
{
    /// <summary>The share of play's readings that makes each tail.</summary>
    private const double Tail = 0.2;

    /// <summary>A reading above this confidence is not called less sure, however sure those of play were.</summary>
    private const double Sure = 0.95;

    private const int FewestReadings = 10, MostReadings = 200;

    private readonly List<(Rollout Rollout, Reading Reading)> played = [];
    private List<Symptom> symptoms = [];

    /// <summary>The readings of play since the last run without an alarm.</summary>
    private int fresh;

    public IEnumerable<(string What, Rise Rise)> Rises =>
        from symptom in symptoms where symptom.Alarm.Rise is not null select (symptom.What, symptom.Alarm.Rise!);

    public void Add(Rollout rollout, Reading reading)
    {
        if (rollout.IsRun)
        {
            symptoms = symptoms.Count == 0 && played.Count >= FewestReadings ? Symptoms() : symptoms;
            fresh = Rises.Any() ? fresh : 0;
            symptoms.ForEach(symptom => symptom.Alarm.Add(rollout, symptom.Shows(reading)));
            return;
        }

        played.Add((rollout, reading));
        if (++fresh >= UseWatch.RolloutsToRepair)
        {
            // Play has now met the sensor as it is, and that becomes the standard.
            played.RemoveRange(0, Rises.Any() ? played.Count - fresh : 0);
            symptoms = [];
        }
    }

    private List<Symptom> Symptoms()
    {
        played.RemoveRange(0, Math.Max(0, played.Count - MostReadings));
        List<(string What, Func<Reading, bool> Shows)> signs = [.. action.Measures?.SelectMany(SignsOf) ?? SignsOfRecordings()];
        List<Symptom> made = signs.ConvertAll(sign => new Symptom(sign.What, sign.Shows, new(signs.Count)));
        made.ForEach(symptom => played.ForEach(each => symptom.Alarm.Add(each.Rollout, symptom.Shows(each.Reading))));
        return made;
    }

    private IEnumerable<(string, Func<Reading, bool>)> SignsOfRecordings()
    {
        double low = Math.Min(Sure, Tails(played.Select(each => each.Reading.Confidence)).Low);
        yield return ("its reading was unfamiliar", reading => !reading.Familiar);
        yield return ($"its reading was less than {Words.Percent(low)} sure", reading => reading.Confidence < low);
    }

    private IEnumerable<(string, Func<Reading, bool>)> SignsOf(Measure measure)
    {
        yield return ($"'{measure.Name}' was missing", reading => double.IsNaN(reading.Number(measure.Name)));
        List<double> values = [.. played.Select(each => each.Reading.Number(measure.Name)).Where(measure.Allows)];
        if (values.Count > 0)
        {
            double centre = Period.Mean(values, measure.Period);
            double Offset(Reading reading) => Period.Wrap(reading.Number(measure.Name) - centre, measure.Period);
            (double low, double high) = Tails(values.Select(value => Period.Wrap(value - centre, measure.Period)));
            yield return ($"'{measure.Name}' was below {PolicyText.Number(centre + low)}", reading => Offset(reading) < low);
            yield return ($"'{measure.Name}' was above {PolicyText.Number(centre + high)}", reading => Offset(reading) > high);
        }
    }

    private static (double Low, double High) Tails(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        int outside = (int)(Tail * sorted.Length);
        return (sorted[outside], sorted[^(outside + 1)]);
    }

    private sealed record Symptom(string What, Func<Reading, bool> Shows, RateAlarm Alarm);
}
