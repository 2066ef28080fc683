using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// A few repeated readings give the noise of a number only roughly. The readings around a behaviour whose effect scatters hardly
/// more than that are as good as repeats, and there are many more of them.
/// </summary>
/// <param name="words">The task's variables.</param>
/// <param name="calibration">Has the number's range, and its noise as the repeats give it.</param>
/// <param name="v">The number.</param>
internal sealed class NoisePool(Vocabulary words, SensorModel calibration, int v)
{
    /// <summary>The deviation of a normal error is so many times its median size.</summary>
    public const double DeviationsPerMedian = 1.4826;

    /// <summary>From fewer uses, the median change is taken to be 0.</summary>
    private const int UsesForShift = 5;

    private readonly int sensor = words.Variables[v].Sensors[0];

    /// <returns>The deviation of one reading.</returns>
    public double Refine(IReadOnlyList<Trace> traces)
    {
        double[] errors = [.. ChangesByBehaviour(traces)
            .Select(Errors)
            .Where(own => DeviationsPerMedian * own.Median() < Settings.Deviations * calibration.NoiseOfChange(v))
            .SelectMany(own => own)];
        double pooled = errors.Length == 0 ? 0 : DeviationsPerMedian * errors.Median() / Math.Sqrt(2);
        double share = errors.Length / (errors.Length + 1.0 + calibration.Repeats[sensor]);
        return double.Lerp(calibration.Noise[v], pooled, share);
    }

    private static double[] Errors(IEnumerable<double> changes)
    {
        double shift = changes.Count() < UsesForShift ? 0 : changes.Median();
        return [.. changes.Select(change => Math.Abs(change - shift))];
    }

    /// <summary>A behaviour with parameters is left out, since its small moves would pass for noise.</summary>
    private IEnumerable<IEnumerable<double>> ChangesByBehaviour(IReadOnlyList<Trace> traces) =>
        from trace in traces
        from pair in trace.Looks.Zip(trace.Looks.Skip(1))
        where pair.First.Move is { Values: null or { Count: 0 } }
        let before = FirstNumber(pair.First)
        let change = calibration.Scales[v].Wrap(FirstNumber(pair.Second) - before)
        where double.IsFinite(change) && calibration.Scales[v].SideBeyondView(before) == 0
        group change by pair.First.Move!.Name;

    private double FirstNumber(Look look) => look.Readings
        .Where(each => each.Sensor == sensor)
        .Select(each => each.Reading.Number(words.Variables[v].Measure!.Name))
        .FirstOrDefault(double.NaN);
}
