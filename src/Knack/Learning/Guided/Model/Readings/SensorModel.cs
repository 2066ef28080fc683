using Knack.Common;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// What is known of the sensing actions themselves: how they err and where they start. Two readings of one unchanged situation
/// tell that without any model of the behaviours.
/// </summary>
internal sealed class SensorModel
{
    /// <summary>The noise of a number is never taken to be less than this share of its range.</summary>
    private const double LeastNoise = 1e-3;

    private const int FewestSaturated = 3;

    private readonly Vocabulary words;
    private readonly NoiseFinder noise;

    public SensorModel(Vocabulary words, IReadOnlyList<Trace> traces)
    {
        this.words = words;
        List<Look> looks = [.. traces.SelectMany(trace => trace.Looks).Where(look => look.Readings.Count > 0)];
        int count = words.Variables.Length;
        (Scales, Noise, Repeats) = (new Scale[count], new double[count], new int[words.Sensors.Length]);
        foreach (int v in words.Numbers.Intersect(words.Arguments))
        {
            Scales[v] = new(words.Variables[v].Argument!.Min, words.Variables[v].Argument!.Max, null);
            Noise[v] = LeastNoise * Scales[v].Span;
        }

        foreach (int v in words.Numbers.Except(words.Arguments))
        {
            CalibrateNumber(v, looks);
            Noise[v] = Math.Max(LeastNoise * Scales[v].Span, new NoisePool(words, this, v).Refine(traces));
        }

        BlindSpots = new(words, this, looks);
        noise = new(words, traces);
        Confusion = new double[words.Sensors.Length][][];
        foreach (int sensor in words.Named.SelectMany(v => words.Variables[v].Sensors))
        {
            CalibrateStates(sensor, looks, [.. traces.Select(trace => trace.Looks[0])]);
            AllowForFalseAlarms(sensor, traces);
        }

        Starts = [.. words.Named.Select(v => StartShares(v, traces))];
    }

    /// <summary>For each number, the range in which it has been seen.</summary>
    public Scale[] Scales { get; }

    public BlindSpots BlindSpots { get; }

    /// <summary>For each number, the deviation of one reading.</summary>
    public double[] Noise { get; }

    /// <summary>For each sensing action, how often it was run twice with no move between.</summary>
    public int[] Repeats { get; }

    /// <summary>For each sensing action with named states, the chance of each reading by true state.</summary>
    public double[][][] Confusion { get; }

    /// <summary>For each named variable, the chance of each state after a reset.</summary>
    public double[][] Starts { get; }

    /// <summary>The deviation of the difference between two readings of a number.</summary>
    public double NoiseOfChange(int v) => Math.Sqrt(2) * Noise[v];

    /// <summary>The chance that a reading is right.</summary>
    public double Accuracy(int sensor) => Confusion[sensor]?.Index().Average(row => row.Item[row.Index]) ?? 1;

    /// <summary>Whether its readings agree with each other no more often than by chance.</summary>
    public bool IsUseless(int sensor) => noise.IsUseless[sensor];

    /// <summary>The variables that decide whether a sensing action gives anything but noise.</summary>
    public IEnumerable<int> Preconditions(int sensor) => noise.NoiseIn[sensor]?.Variables ?? [];

    /// <summary>Whether a reading is known to mean something there.</summary>
    public bool IsInformative(int sensor, Situation at) => !IsUseless(sensor)
        && (noise.NoiseIn[sensor] is not { } noisy || !(double.IsNaN(at.Values[noisy.Variable]) || noisy.Holds(at, [])));

    /// <summary>The chance of each state in one reading. Where that tells nothing, states come as after a reset.</summary>
    public double[] ChancesOfReading(int sensor, Situation at)
    {
        int v = words.ReadBy[sensor][0];
        bool tells = !double.IsNaN(at.Values[v]) && IsInformative(sensor, at);
        return tells ? Confusion[sensor][(int)at.Values[v]] : Starts[v];
    }

    /// <summary>Whether every reading of a named variable is known to be noise there, so that it has no state.</summary>
    public bool IsHidden(int v, Situation at) =>
        Array.TrueForAll(words.Variables[v].Sensors, sensor => noise.NoiseIn[sensor]?.Holds(at, []) == true);

    private static double[] Normalised(IEnumerable<double> weights) =>
        weights.ToArray() is var all && all.Sum() is var total ? [.. all.Select(weight => weight / total)] : [];

    private static List<Reading> By(int sensor, Look look) =>
        [.. look.Readings.Where(each => each.Sensor == sensor).Select(each => each.Reading)];

    /// <summary>Whether two readings in a row always differ, unless they are the least or the greatest of all.</summary>
    private static bool IsNoisy(List<double[]> repeated, double[] all) =>
        all.Length > 0 && (all.Min(), all.Max()) is var (min, max)
        && repeated.FindAll(each => each[0] > min && each[0] < max) is [_, ..] inner
        && inner.TrueForAll(each => each[0] != each[1]);

    /// <summary>A noisy sensor that gives its furthest number again and again, to the last digit, sees no further.</summary>
    private static double Saturation(double[] all, int side)
    {
        double furthest = side > 0 ? all.Max() : all.Min();
        return all.Count(value => value == furthest) >= FewestSaturated ? furthest : side * double.PositiveInfinity;
    }

    private void CalibrateNumber(int v, List<Look> looks)
    {
        (Measure measure, int sensor) = (words.Variables[v].Measure!, words.Variables[v].Sensors[0]);
        List<double[]> values =
            [.. looks.Select(look =>
                By(sensor, look).Select(each => each.Number(measure.Name)).Where(double.IsFinite).ToArray())];
        double[] all = [.. values.SelectMany(each => each)];
        List<double[]> repeated = values.FindAll(each => each.Length > 1);
        Scales[v] = Scale.Around(all, measure.Period);
        if (measure.Period is null && IsNoisy(repeated, all))
        {
            Scales[v] = Scales[v] with { View = (Saturation(all, -1), Saturation(all, 1)) };
        }

        List<double> differences = [.. repeated
            .Where(each => Scales[v].SideBeyondView(each[0]) == 0)
            .Select(each => Math.Abs(Period.Wrap(each[1] - each[0], measure.Period)))];
        double ofChange = differences.Count == 0 ? 0 : NoisePool.DeviationsPerMedian * differences.Median();
        Noise[v] = Math.Max(LeastNoise * Scales[v].Span, ofChange / Math.Sqrt(2));
        Repeats[sensor] = looks.Count(look => By(sensor, look).Count > 1);
    }

    /// <summary>With error rate e among n states, two readings agree with chance (1 − e)² + e² / (n − 1).</summary>
    private void CalibrateStates(int sensor, List<Look> looks, List<Look> firstLooks)
    {
        (int v, SensingProfile profile) = (words.ReadBy[sensor][0], words.Sensors[sensor]);
        List<Trial> PairsIn(List<Look> some) => [..
            from look in some
            where look.Readings.Count > 1
            let own = By(sensor, look)
            where own.Count > 1
            select new Trial(OthersIn(look, v), [], words.StateOf(v, own[0]) == words.StateOf(v, own[1]))];

        // A third reading, or a second after a move, is taken because of a surprise. Those would overstate the error.
        List<Trial> pairs = PairsIn(firstLooks) is { Count: >= (int)Settings.PriorTrials } fair ? fair : PairsIn(looks);
        (Repeats[sensor], int n) = (pairs.Count, words.Variables[v].States!.Length);
        pairs.RemoveAll(pair => Preconditions(sensor).Any() && !IsInformative(sensor, pair.At));
        double differing =
            (pairs.Count(pair => !pair.Hit) + Settings.FaultRate * Settings.PriorTrials) / (pairs.Count + Settings.PriorTrials);
        differing = words.IsArgument(v) ? 0 : differing;
        double error = (n - 1.0) / n * (1 - Math.Sqrt(Math.Max(0, 1 - differing * n / Math.Max(1, n - 1.0))));
        Confusion[sensor] = [.. Enumerable.Range(0, n).Select(state => Row(state))];

        // Cross-validation knows which states a classifier confuses, and errors that it repeats.
        double[] Row(int state)
        {
            double[] plain = [.. Enumerable.Range(0, n).Select(read => read == state ? 1 - error : error / (n - 1))];
            int[] place = [.. words.Variables[v].States!.Select(name => profile.States.ToList().IndexOf(name))];
            return profile.Confusion is not { } counts || place[state] < 0
                ? plain
                : Normalised(plain.Select(
                    (chance, read) => Settings.PriorTrials * chance + (place[read] < 0 ? 0 : counts[place[state]][place[read]])));
        }
    }

    /// <summary>
    /// A run declines on an unfamiliar reading, so a classifier that often finds starts unfamiliar is worth less.
    /// </summary>
    private void AllowForFalseAlarms(int sensor, IReadOnlyList<Trace> traces)
    {
        List<Reading> firsts = [.. traces.Where(trace => trace.IsStart).SelectMany(trace => By(sensor, trace.Looks[0]).Take(1))];
        double share = firsts.Count(reading => !reading.Familiar) / (firsts.Count + Settings.PriorTrials);
        foreach (double[] row in words.Sensors[sensor].Confusion is null ? [] : Confusion[sensor])
        {
            for (int read = 0; read < row.Length; read++)
            {
                row[read] = double.Lerp(row[read], read == row.Length - 1 ? 1 : 0, share);
            }
        }
    }

    private Situation OthersIn(Look look, int except)
    {
        double[] values = [.. words.Variables.Select(_ => double.NaN)];
        foreach (int v in words.Named.Where(v => v != except))
        {
            values[v] = look.Readings.Where(each => words.Variables[v].Sensors.Contains(each.Sensor))
                .Select(each => words.StateOf(v, each.Reading)).Where(state => state >= 0)
                .CountBy(state => state).OrderByDescending(each => each.Value).Select(each => (double)each.Key)
                .FirstOrDefault(double.NaN);
        }

        return new(values);
    }

    /// <summary>Every state gets one start more than was seen, so that a first reading of it is believed.</summary>
    private double[] StartShares(int v, IReadOnlyList<Trace> traces)
    {
        double[] counts = [.. words.Variables[v].States!.Select(_ => 1.0)];
        foreach (Trace trace in traces.Where(trace => trace is { IsStart: true, IsRetry: false }))
        {
            if (trace.Looks[0].Readings.FindLast(each => words.ReadBy[each.Sensor][0] == v).Reading is { } reading
                && words.StateOf(v, reading) is >= 0 and int state)
            {
                counts[state]++;
            }
        }

        return Normalised(counts);
    }
}
