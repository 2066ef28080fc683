using System.Numerics.Tensors;
using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// Follows one rollout: keeps the belief about each named variable by Bayes' rule, and turns each move that had readings before
/// and after it into evidence. The model learns stored rollouts through this, and the explorer the one under way.
/// </summary>
/// <param name="words">The task's variables and actions.</param>
/// <param name="calibration">How the sensing actions err.</param>
/// <param name="effects">What is known of each action. Entries are replaced as evidence comes.</param>
/// <param name="deadEnd">Is told of each use. A failure is held against a behaviour only as far as it was in no dead end.</param>
/// <param name="given">Has the rollout's arguments.</param>
internal sealed class Tracker(Vocabulary words, SensorModel calibration, Effects[] effects, DeadEndWatch deadEnd, Situation given)
{
    /// <summary>The belief at which a state counts as known without a reading. It allows for the faults of a few moves.</summary>
    private const double BroughtAbout = 0.85;

    private readonly List<(int Sensor, Reading Reading)> readings = [];
    private double[][] predicted = calibration.Starts;
    private (double[][] Beliefs, double[]?[] Seen, Situation Situation)? current;
    private (double[][] Beliefs, Effects Before)? pending;
    private int[] assumed = [];
    private Situation arrived = new([.. words.Variables.Select(_ => double.NaN)]);

    /// <summary>Whether a use that changed nothing is left out.</summary>
    public bool KeepsOnlyChanges { get; init; }

    /// <summary>
    /// The likeliest states where one is more likely than not, and the numbers that were read since the last move.
    /// </summary>
    public Situation Situation => Current.Situation;

    public double[][] Beliefs => Current.Beliefs;

    /// <summary>The least belief in a state that is taken to hold without having been read since the last move.</summary>
    public double Sureness => words.Named.Where(v => Current.Seen[v] is null && !double.IsNaN(Situation.Values[v]))
        .Select(v => Beliefs[v].Max()).DefaultIfEmpty(1).Min();

    private (double[][] Beliefs, double[]?[] Seen, Situation Situation) Current => current ??= Update();

    /// <summary>How often a variable has been read since the last move.</summary>
    public int TimesRead(int variable) => readings.Count(each => words.ReadBy[each.Sensor].Contains(variable));

    public void Read(int sensor, Reading reading)
    {
        readings.Add((sensor, reading));
        current = null;
    }

    /// <summary>Takes the readings so far as evidence about the last move. Later readings still count for the belief.</summary>
    public void Learn()
    {
        if (pending is not var (before, known) || arrived.Last is not { } last)
        {
            return;
        }

        // A state counts as seen only if the readings support it, and not because it was expected. Nor does an argument.
        double[] after = [.. Situation.Values.Select((value, v) => v >= before.Length
            || (Current.Seen[v] is { } seen && !double.IsNaN(value) && seen[(int)value] >= seen.Max()) ? value : double.NaN)];
        Array.ForEach(words.Arguments, v => after[v] = double.NaN);
        Use use = new(last.Before, last.Parameters, after, Completed: true) { Assumed = assumed };
        bool changed = known.Changed(use);
        deadEnd.Add(last.Action, use, Situation.Values);
        double dead = changed ? 0 : deadEnd.Chance;
        effects[last.Action] =
            !changed && (KeepsOnlyChanges || dead > 0.5) ? known : known.With(use, [.. known.OnStates.Select((effect, v) =>
            Current.Seen[v] is { } seen && !calibration.IsHidden(v, last.Before)
                ? effect.With(last.Before, table => table.With(before[v], predicted[v], seen, dead))
                : effect)]);
        pending = null;
    }

    public void Move(Step step)
    {
        Learn();
        (int action, double[] parameters) = words.Find(step);
        Effects known = effects[action];
        Situation at = WithUnmovedNumbers(Situation);
        double[][] beliefs = Beliefs;
        if (step.Result == StepResult.Done)
        {
            (pending, predicted) = ((beliefs, known), [.. known.OnStates.Select((effect, v) =>
                calibration.IsHidden(v, at) ? calibration.Starts[v] : effect.At(at).Predict(beliefs[v]))]);
            assumed = [.. words.Named.Where(v => Current.Seen[v] is null
                && (assumed.Contains(v) || at.Values[v] != arrived.Values[v]))];
            arrived = at.After(action, parameters, at.Values, words.BehaviourOf(action).Grasps);
            readings.Clear();
            current = null;
            return;
        }

        // Where it is cut short, it leads nowhere.
        if (words.Allows(action, at) && !KeepsOnlyChanges)
        {
            effects[action] = known.With(
                new(at, parameters, at.Values, Completed: false),
                [.. known.OnStates.Select((effect, v) => double.IsNaN(at.Values[v])
                    ? effect
                    : effect.With(at, table => table.With(beliefs[v], beliefs[v], beliefs[v], 0)))]);
        }
    }

    /// <summary>A number that was not read is as it was before the last move, if that move has hardly ever changed it.</summary>
    private Situation WithUnmovedNumbers(Situation at)
    {
        if (arrived.Last is not { } last)
        {
            return at;
        }

        Effects known = effects[last.Action];
        bool IsKept(int v) => double.IsNaN(at.Values[v]) && known.Moved(v) < known.Watched(v) * Settings.WorthTrying;
        return words.Numbers.Where(IsKept).Aggregate(at, (filled, v) => filled.With(v, arrived.Values[v]));
    }

    private (double[][], double[]?[], Situation) Update()
    {
        double[] values =
            [.. words.Variables.Select((variable, v) => variable.Measure is not { } measure ? double.NaN : Period.Mean(
            readings.Where(each => each.Sensor == variable.Sensors[0]).Select(each => each.Reading.Number(measure.Name)),
            measure.Period))];
        (double[][] beliefs, double[]?[] seen) = ([.. predicted], new double[predicted.Length][]);

        // Those come last whose readings mean something only in some states of the others.
        foreach (int v in words.Named.OrderBy(v => calibration.Preconditions(words.Variables[v].Sensors[0]).Any()))
        {
            foreach ((int sensor, Reading reading) in readings.Where(each => words.ReadBy[each.Sensor][0] == v))
            {
                if (words.StateOf(v, reading) is >= 0 and int read && calibration.IsInformative(sensor, new(values)))
                {
                    seen[v] = [.. calibration.Confusion[sensor].Select((row, state) => row[read] * (seen[v]?[state] ?? 1))];
                }
            }

            beliefs[v] = [.. predicted[v].Select((chance, state) => chance * (seen[v]?[state] ?? 1))];
            TensorPrimitives.Divide<double>(beliefs[v], Sums.Of(beliefs[v]), beliefs[v]);
            int likeliest = TensorPrimitives.IndexOfMax<double>(beliefs[v]);
            bool wasKnown = arrived.Last is not null && !double.IsNaN(arrived.Values[v])
                && words.Variables[v].Sensors.Any(sensor => calibration.IsInformative(sensor, new(values)));

            // A state that was never read is known too if the moves lead there from anywhere, and if a policy could have read it.
            bool isBroughtAbout = words.Task.Skill.MaxReadings > 1 && beliefs[v][likeliest] > BroughtAbout
                && calibration.Starts[v][likeliest] < BroughtAbout && !calibration.IsHidden(v, new(values));
            bool isKnown = seen[v] is not null || wasKnown || isBroughtAbout;
            values[v] = isKnown && beliefs[v][likeliest] > 0.5 ? likeliest : double.NaN;
        }

        foreach (int v in words.Arguments.Where(v => !double.IsNaN(given.Values[v])))
        {
            values[v] = given.Values[v];
            if (words.Variables[v].States is { } choices)
            {
                beliefs[v] = [.. choices.Select((_, choice) => choice == values[v] ? 1.0 : 0)];
            }
        }

        Situation situation = arrived with { Values = values };
        foreach (int sensor in readings.Select(each => each.Sensor).Distinct().Where(_ => words.Readable > 1))
        {
            situation = situation.AfterReading(words.ActionOfSensor(sensor));
        }

        return (beliefs, seen, situation);
    }
}
