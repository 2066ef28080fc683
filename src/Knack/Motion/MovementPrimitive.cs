namespace Knack;

/// <summary>
/// A motion taught by demonstration: a dynamic movement primitive with 50 weights for each column, all driven by one phase.
/// It starts and ends at rest. It knows no obstacles, joint limits or speed limits. Instances never change.
/// </summary>
public sealed class MovementPrimitive
{
    internal const double ShortestSeconds = 0.001;
    internal const double LongestSeconds = 86_400;
    internal const int MostChannels = 256;
    internal const int MostValues = 20_000_000;

    private const int FewestSteps = 20;
    private const double UnitTolerance = 0.1;

    internal MovementPrimitive(
        IReadOnlyList<MotionDimension> dimensions, IReadOnlyList<QuaternionColumns> orientations, double[] progress,
        double seconds, int steps)
    {
        (Dimensions, Orientations, ProgressWeights, Seconds, Steps) = (dimensions, orientations, progress, seconds, steps);
        Channels = [.. dimensions.Select(dimension => dimension.Name)];
        Start = [.. dimensions.Select(dimension => dimension.Start)];
        Goal = [.. dimensions.Select(dimension => dimension.Goal)];
    }

    /// <summary>The columns of the first demonstration, without time.</summary>
    public IReadOnlyList<string> Channels { get; }

    /// <summary>Where the demonstrations start on average: a value for each channel.</summary>
    public IReadOnlyList<double> Start { get; }

    /// <summary>Where the demonstrations end on average: a value for each channel.</summary>
    public IReadOnlyList<double> Goal { get; }

    /// <summary>How long the demonstrations take on average.</summary>
    public TimeSpan Duration => TimeSpan.FromSeconds(Seconds);

    internal IReadOnlyList<MotionDimension> Dimensions { get; }

    internal IReadOnlyList<QuaternionColumns> Orientations { get; }

    /// <summary>The columns that are no part of an orientation.</summary>
    internal int[] PlainColumns => [.. Enumerable.Range(0, Channels.Count).Except(Orientations.SelectMany(q => q.All))];

    /// <summary>The weights of one more dimension, from 0 to 1: the share of the way that is done.</summary>
    internal double[] ProgressWeights { get; }

    internal double Seconds { get; }

    /// <summary>The rows after the first, at the taught duration.</summary>
    internal int Steps { get; }

    /// <summary>How the first demonstration's file gave its times, so that the motion can be printed alike.</summary>
    internal TimeColumn? TimeColumn { get; init; }

    /// <summary>
    /// Learns the mean of one or several demonstrations, which may differ in pace, length and column order. Columns such as
    /// <c>qw, qx, qy, qz</c> are an orientation; every other column is a coordinate or a joint.
    /// </summary>
    /// <exception cref="InputException">There is no demonstration, their columns differ, or one is too short.</exception>
    public static MovementPrimitive Teach(IReadOnlyList<Recording> demonstrations)
    {
        Recording first = demonstrations.Count > 0
            ? demonstrations[0]
            : throw new InputException("A motion needs a demonstration.");
        IReadOnlyList<string> channels = first.Channels.Count <= MostChannels
            ? first.Channels
            : throw new InputException($"A motion has at most {MostChannels} columns, not {first.Channels.Count}.", first.Source);
        List<QuaternionColumns> orientations = ColumnRoles.Orientations(first);
        List<Demonstration> cleaned = [];
        foreach (Recording recording in demonstrations)
        {
            cleaned.Add(new Demonstration(recording, channels, orientations, cleaned.FirstOrDefault()?.At(0)));
        }

        double[][] path = Consensus.Of(cleaned, rows => new PathMeasure(channels, orientations, rows));
        foreach (double[] row in path)
        {
            orientations.ForEach(columns => columns.Write(row, columns.Read(row).Norm > 0.5
                ? columns.Read(row).Unit
                : throw new InputException(
                    "The demonstrations turn the hand in opposite ways. Teach them as separate motions.")));
        }

        List<MotionDimension> dimensions =
            [.. channels.Select((name, column) => MotionDimension.Fit(name, [.. path.Select(row => row[column])]))];

        // Measured along the fitted path, because sensor noise would lengthen the recorded one even at rest.
        List<Func<double, double>> fitted = dimensions.ConvertAll(dimension => dimension.Unroll());
        double[][] smooth = [.. path.Select((_, k) => fitted.Select(y => y((double)k / TransformationSystem.Steps)).ToArray())];
        double[] progress = TransformationSystem.Fit(new PathMeasure(channels, orientations, smooth).Progress(smooth));
        int steps = Math.Max(FewestSteps, (int)Math.Round(cleaned.Average(demonstration => demonstration.Rows - 1)));
        return new(dimensions, orientations, progress, cleaned.Average(demonstration => demonstration.Seconds), steps)
        {
            TimeColumn = first.TimeColumn is { } clock ? clock with { Start = null } : null,
        };
    }

    /// <summary>
    /// The path from a start to a goal, sampled from time 0 at the demonstrations' rate. The shift of the start fades, and
    /// that of the goal grows, with the way made towards the goal: lifts keep their height and direction, and pauses stay still.
    /// </summary>
    /// <param name="start">A value for each of <see cref="Channels"/>, or null for <see cref="Start"/>.</param>
    /// <param name="goal">A value for each of <see cref="Channels"/>, or null for <see cref="Goal"/>.</param>
    /// <param name="duration">From a millisecond to a day, or null for <see cref="Duration"/>.</param>
    /// <exception cref="InputException">
    /// A value is missing or not finite, a quaternion is no unit, or the duration is out of range.
    /// </exception>
    public Trajectory Generate(IReadOnlyList<double>? start = null, IReadOnlyList<double>? goal = null, TimeSpan? duration = null)
    {
        (double[] from, double[] to) = (Checked(start, Start, "start"), Checked(goal, Goal, "goal"));
        (double[] taughtFrom, double[] taughtTo) = ([.. Start], [.. Goal]);
        double seconds = duration?.TotalSeconds ?? Seconds;
        int steps = StepsFor(seconds), width = Channels.Count;
        Func<double, double>[] shape = [.. Dimensions.Select(dimension => dimension.Unroll())];
        Func<double, double> progress = TransformationSystem.Unroll(0, 1, ProgressWeights);

        (double[] time, double[] values, double[] taught) =
            (new double[steps + 1], new double[(steps + 1) * width], new double[width]);
        for (int k = 0; k <= steps; k++)
        {
            double s = (double)k / steps, p = Math.Clamp(progress(s), 0, 1);
            Span<double> row = values.AsSpan(k * width, width);
            time[k] = Math.Round(s * seconds, 12);
            for (int c = 0; c < width; c++)
            {
                taught[c] = shape[c](s);
                row[c] = taught[c] + double.Lerp(from[c] - taughtFrom[c], to[c] - taughtTo[c], p);
            }

            if (k == 0 || k == steps)
            {
                // The ends are exactly as asked, free of rounding.
                (k == 0 ? from : to).CopyTo(row);
            }

            foreach (QuaternionColumns q in Orientations)
            {
                Rotation startShift = q.Read(from).Unit * q.Read(taughtFrom).Inverse;
                Rotation goalShift = q.Read(to).Unit * q.Read(taughtTo).Inverse;
                q.Write(row, (startShift.Towards(goalShift, p) * q.Read(taught)).Unit);
            }
        }

        return new Trajectory(Channels, time, values);
    }

    private int StepsFor(double seconds)
    {
        if (seconds is < ShortestSeconds or > LongestSeconds)
        {
            throw new InputException($"A motion takes from a millisecond to a day, not {seconds} s.");
        }

        double steps = Math.Max(FewestSteps, Math.Round(Steps * seconds / Seconds));
        return steps * Channels.Count <= MostValues
            ? (int)steps
            : throw new InputException(
                $"At the demonstrations' rate, {seconds} s are more than {MostValues:N0} values. Choose less time.");
    }

    private double[] Checked(IReadOnlyList<double>? pose, IReadOnlyList<double> taught, string role)
    {
        double[] row = [.. pose ?? taught];
        if (row.Length != Channels.Count || !row.All(value => Math.Abs(value) <= MotionDimension.LargestValue))
        {
            throw new InputException($"The {role} needs {Channels.Count} finite numbers, for {string.Join(", ", Channels)}.");
        }

        foreach (QuaternionColumns q in Orientations.Where(q => Math.Abs(q.Read(row).Norm - 1) > UnitTolerance))
        {
            throw new InputException($"The {role}'s {string.Join(", ", q.All.Order().Select(column => Channels[column]))} "
                + $"have length {q.Read(row).Norm:G3}. An orientation is a quaternion of length 1.");
        }

        foreach (int c in PlainColumns.Where(c => ColumnRoles.IsEulerAngle(Channels[c])))
        {
            row[c] = EulerAngle.Beside(row[c], taught[c], EulerAngle.Turn([row[c], Start[c], Goal[c]]));
        }

        return row;
    }
}
