using MathNet.Numerics.Interpolation;

namespace Knack;

/// <summary>
/// A recording made fit to learn from: no gaps, no repeated stamps, no sign flips, and a phase in place of time.
/// </summary>
internal sealed class Demonstration
{
    private const double LargestValue = 1e12;

    private readonly CubicSpline[] curves;
    private readonly string? source;

    /// <param name="recording">What was recorded.</param>
    /// <param name="channels">The columns that it must have, in the order wanted.</param>
    /// <param name="orientations">The quaternions among them.</param>
    /// <param name="like">A row whose quaternions' signs and whole turns the first row is to share, if any.</param>
    public Demonstration(
        TimeSeries recording, IReadOnlyList<string> channels, IReadOnlyList<QuaternionColumns> orientations, double[]? like)
    {
        source = (recording as Recording)?.Source;
        (List<double> time, List<double[]> rows) = DistinctRows(recording, Match(recording.Channels, channels));
        (Seconds, Rows) = (time[^1] - time[0], rows.Count);
        if (Seconds is < MovementPrimitive.ShortestSeconds or > MovementPrimitive.LongestSeconds)
        {
            throw Fault(
                $"The demonstration lasts {Seconds:G4} s, but a motion takes from a millisecond to a day. Give time in seconds.");
        }

        foreach (QuaternionColumns columns in orientations)
        {
            MakeContinuous(rows, columns, like);
        }

        foreach (int column in Enumerable.Range(0, channels.Count).Where(column => ColumnRoles.IsEulerAngle(channels[column])))
        {
            Unwrap(rows.FindAll(row => double.IsFinite(row[column])), column, like?[column]);
        }

        double[] phase = [.. time.Select(t => (t - time[0]) / Seconds)];
        curves = [.. channels.Select((name, column) => Interpolate(name, phase, [.. rows.Select(row => row[column])]))];
    }

    public double Seconds { get; }

    public int Rows { get; }

    public double[] At(double phase) => Array.ConvertAll(curves, curve => curve.Interpolate(phase));

    /// <summary>
    /// q and −q are one orientation, and loggers switch between them. A quaternion of zeros is a tracker's gap.
    /// </summary>
    private static void MakeContinuous(List<double[]> rows, QuaternionColumns columns, double[]? like)
    {
        Rotation previous = like is null ? default : columns.Read(like);
        foreach (double[] row in rows)
        {
            Rotation q = columns.Read(row);
            columns.Write(row, q.Norm > 1e-6 ? previous = q.Unit.Beside(previous) : q * double.NaN);
        }
    }

    private static void Unwrap(List<double[]> rows, int column, double? previous)
    {
        double turn = EulerAngle.Turn(rows.Select(row => row[column]));
        foreach (double[] row in rows)
        {
            previous = row[column] = EulerAngle.Beside(row[column], previous ?? row[column], turn);
        }
    }

    private int[] Match(IReadOnlyList<string> present, IReadOnlyList<string> wanted)
    {
        List<string> names = [.. present];
        int[] order = [.. wanted.Select(name => names.Contains(name)
            ? names.IndexOf(name)
            : names.FindIndex(other => ColumnNames.Key(other) == ColumnNames.Key(name)))];
        return order.Contains(-1) || order.Distinct().Count() != present.Count
            ? throw Fault($"The columns are {string.Join(", ", present)}, but each demonstration needs those of the first, "
                + $"once each: {string.Join(", ", wanted)}.")
            : order;
    }

    private (List<double>, List<double[]>) DistinctRows(TimeSeries recording, int[] order)
    {
        (List<double> time, List<double[]> rows) = ([], []);
        for (int index = 0; index < recording.Length; index++)
        {
            double t = recording.Time[index];
            if (time.Count > 0 && t < time[^1])
            {
                throw Fault(
                    $"Time runs backwards in data row {index + 1}, from {time[^1]} to {t}. Keep one demonstration a file.");
            }

            if (double.IsFinite(t) && (time.Count == 0 || t > time[^1] + 1e-9))
            {
                time.Add(t);
                rows.Add(Array.ConvertAll(order, column => recording.Row(index)[column]));
            }
        }

        return rows.Count >= 2 ? (time, rows) : throw Fault("A demonstration needs at least two rows with different times.");
    }

    /// <summary>
    /// A cubic that never overshoots its points, so sparse waypoints are safe. Gaps at the ends hold the nearest value.
    /// </summary>
    private CubicSpline Interpolate(string name, double[] phase, double[] values)
    {
        List<(double Phase, double Value)> known = [.. phase.Zip(values).Where(point => double.IsFinite(point.Second))];
        if (known.Count == 0 || known.Any(point => Math.Abs(point.Value) > LargestValue))
        {
            throw Fault(
                $"Column '{name}' holds {(known.Count == 0 ? "no usable value" : "values beyond 10¹²")}. Correct or remove it.");
        }

        if (known[0].Phase > 0)
        {
            known.Insert(0, (0, known[0].Value));
        }

        if (known[^1].Phase < 1)
        {
            known.Add((1, known[^1].Value));
        }

        (double[] x, double[] y) = ([.. known.Select(point => point.Phase)], [.. known.Select(point => point.Value)]);
        return known.Count > 2 ? CubicSpline.InterpolatePchipSorted(x, y) : CubicSpline.InterpolateHermiteSorted(x, y, [0, 0]);
    }

    private InputException Fault(string cause) => new(cause, source);
}
