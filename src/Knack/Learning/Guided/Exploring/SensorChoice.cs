using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Exploring;

/// <summary>Draws the variables that a rollout watches, each with a sensing action.</summary>
internal sealed class SensorChoice(WorldModel model, Random random)
{
    /// <summary>Accuracy is raised to this power, the readings of a rollout, all of which should be right.</summary>
    private const int TypicalReadings = 10;

    private Vocabulary Words => model.Words;

    /// <param name="read">The sensing actions that this try has used already.</param>
    /// <param name="all">Whether to watch every variable.</param>
    /// <param name="hope">The less there is left of it, the more readily a variable is watched that seemed not to matter.</param>
    /// <param name="isStranded">Whether the policy falls short, for which its own sensing action may be to blame.</param>
    public Dictionary<int, int> Draw(int[] read, bool all, double hope, bool isStranded)
    {
        Dictionary<int, int> sensorOf = [];
        foreach ((int v, Variable variable) in Words.Variables.Index().Where(each => each.Item.Argument is null))
        {
            int sensor = variable.Sensors.Intersect(read).DefaultIfEmpty(Pick(variable.Sensors, Promise)).First();
            if (sensor >= 0 && !model.Calibration.IsUseless(sensor))
            {
                sensorOf[v] = sensor;
            }
        }

        double Interest(int sensor)
        {
            double novelty = isStranded ? model.Novelty(Words.ReadBy[sensor][0]) : 0;
            bool matters = Words.ReadBy[sensor].Intersect(model.Relevance.Variables).Any();
            return matters ? 1 : Math.Max(Settings.MissChance, Math.Max(1 - hope, novelty));
        }

        // A policy that may read only once needs only one sensing action, so one is drawn.
        int[] sensors = [.. sensorOf.Values.Distinct()];
        int[] chosen = all ? sensors
            : Words.Task.Skill.MaxReadings > 1
            ? [.. sensors.Where(sensor => read.Contains(sensor) || random.NextDouble() < 3 * Interest(sensor))]
            : read.Length > 0 ? read : [Pick(sensors, sensor => Promise(sensor) * Interest(sensor))];
        int[] needed = [.. sensors.Intersect(chosen).SelectMany(model.Calibration.Preconditions), .. Words.Guarded];
        return sensorOf.Where(each => chosen.Contains(each.Value) || needed.Contains(each.Key)).ToDictionary();
    }

    /// <summary>The most promising sensing action for a variable.</summary>
    public int Best(int v) => Words.Variables[v].Sensors.MaxBy(Promise);

    /// <summary>
    /// Of the sensing actions that tell the same states, an accurate one is best, unless it is blamed for failures.
    /// </summary>
    private double Promise(int sensor)
    {
        bool isBlamed = model.Relevance.Histories.Any(each => each.Actions.Contains(Words.ActionOfSensor(sensor)));
        return model.Calibration.IsUseless(sensor) ? 0
            : Math.Pow(model.Calibration.Accuracy(sensor), TypicalReadings) * (isBlamed ? Settings.MissChance : 1);
    }

    private int Pick(int[] sensors, Func<int, double> weight) => random.Weighted(sensors, weight, otherwise: -1);
}
