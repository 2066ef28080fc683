using Knack.Learning.Guided.Model;

namespace Knack.Bench.Cells;

/// <summary>
/// A coded cell as the worlds of a policy search, which tests the search apart from the model. A cell cannot be copied, so each
/// step of a situation's history keeps its luck after its parameters, and the cell is led there again when that is needed.
/// </summary>
internal sealed class TrueWorlds(CodedCell cell, Vocabulary words) : IWorlds
{
    /// <summary>The tries whose share of successes stands for the chance.</summary>
    private const int Tries = 4;

    private PastStep? reached;

    public IReadOnlyList<Case> Starts(int count, Random random) =>
        [.. Enumerable.Range(0, count).Select(_ => new Case(Reset(random.Next()), 1.0 / count))];

    public string? ReadState(Situation at, int sensor, Luck luck) => Sense(at, sensor, luck).State;

    public void ReadNumbers(Situation at, int sensor, Luck luck, Span<double> measures)
    {
        Sensation sensation = Sense(at, sensor, luck);
        foreach ((int place, Measure measure) in words.Sensors[sensor].Measures!.Index())
        {
            measures[place] = sensation.Measures![measure.Name] ?? double.NaN;
        }
    }

    public Situation AfterReading(Situation at, int sensor) => at;

    public Situation? Move(Situation at, int action, double[] parameters, Luck luck) =>
        Arrive(new(action, [.. parameters, luck.Noise.Next()], at));

    public double Chance(Situation at, double[] parameters)
    {
        GoTo(at.Last!);
        cell.Reseed((long)at.Last!.Parameters[^1] + 1);
        return Enumerable.Range(0, Tries).Count(_ => cell.Try(parameters)) / (double)Tries;
    }

    public Situation AfterMiss(Situation at, Luck luck) => at;

    public double CostOf(int action, double[] parameters) => 1;

    /// <summary>The reset stands in the history as a reading, so that no rule takes it for the previous move.</summary>
    private Situation Reset(int seed) => Arrive(new(words.ActionOfSensor(0), [seed], new([])) { IsReading = true });

    private Sensation Sense(Situation at, int sensor, Luck luck)
    {
        GoTo(at.Last!);
        cell.Reseed(luck.Noise.Next());
        return cell.Sense(words.Sensors[sensor].Name);
    }

    /// <summary>The situation after a step. Its values are one reading of each sensing action.</summary>
    private Situation Arrive(PastStep step)
    {
        GoTo(step);
        double[] values = new double[words.Variables.Length];
        foreach ((int sensor, SensingProfile profile) in words.Sensors.Index())
        {
            Sensation sensation = cell.Sense(profile.Name);
            foreach (int v in words.ReadBy[sensor])
            {
                values[v] = words.Variables[v].Measure is { } measure
                    ? sensation.Measures![measure.Name] ?? double.NaN
                    : Array.IndexOf(words.Variables[v].States!, sensation.State);
            }
        }

        return new(values, step);
    }

    private void GoTo(PastStep step)
    {
        if (ReferenceEquals(step, reached))
        {
            return;
        }

        if (step.Before.Last is { } earlier)
        {
            GoTo(earlier);
        }

        cell.Reseed((long)step.Parameters[^1]);
        if (step.Before.Last is null)
        {
            cell.Reset();
        }
        else
        {
            cell.Act(words.NameOf(step.Action), words.Actions[step.Action].Fixed ?? step.Parameters[..^1]);
        }

        reached = step;
    }
}
