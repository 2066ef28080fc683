using Knack.Files;
using Knack.Motion;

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
    internal const int FewestSteps = 20;

    private const double UnitTolerance = 0.1;

    internal MovementPrimitive(
        MotionColumns columns, IReadOnlyList<MotionDimension> dimensions, double[] progress, double seconds, int steps)
    {
        (Columns, Dimensions, ProgressWeights, Seconds, Steps) = (columns, dimensions, progress, seconds, steps);
        Start = [.. dimensions.Select(dimension => dimension.Start)];
        Goal = [.. dimensions.Select(dimension => dimension.Goal)];
    }

    /// <summary>The columns of the first demonstration, without time.</summary>
    public IReadOnlyList<string> Channels => Columns.Names;

    /// <summary>Where the demonstrations start on average: a value for each channel.</summary>
    public IReadOnlyList<double> Start { get; internal init; }

    /// <summary>Where the demonstrations end on average: a value for each channel.</summary>
    public IReadOnlyList<double> Goal { get; internal init; }

    /// <summary>How long the demonstrations take on average.</summary>
    public TimeSpan Duration => TimeSpan.FromSeconds(Seconds);

    internal MotionColumns Columns { get; }

    /// <summary>One for each part of a state.</summary>
    internal IReadOnlyList<MotionDimension> Dimensions { get; }

    internal Rests Rests { get; init; } = Rests.None;

    /// <summary>The weights of one more dimension, from 0 to 1: the share of the way that is done.</summary>
    internal double[] ProgressWeights { get; }

    internal double Seconds { get; }

    /// <summary>The rows after the first, at the taught duration.</summary>
    internal int Steps { get; }

    /// <summary>How the first demonstration's file gave its times, so that the motion can be printed alike.</summary>
    internal TimeColumn? TimeColumn { get; init; }

    /// <summary>
    /// Learns the mean of one or several demonstrations, which may differ in pace, length and column order. Columns such as
    /// <c>qw, qx, qy, qz</c> or <c>roll, pitch, yaw</c> are an orientation; every other column is a coordinate or a joint.
    /// </summary>
    /// <exception cref="InputException">
    /// There is no demonstration, their columns differ, one is too short, or the motion would stray too far from one.
    /// </exception>
    public static MovementPrimitive Teach(IReadOnlyList<Recording> demonstrations) => Teach(demonstrations, new());

    /// <inheritdoc cref="Teach(IReadOnlyList{Recording})"/>
    public static MovementPrimitive Teach(IReadOnlyList<Recording> demonstrations, TeachOptions options) =>
        new Teaching(demonstrations, options).Motion;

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
    public Trajectory Generate(
        IReadOnlyList<double>? start = null, IReadOnlyList<double>? goal = null, TimeSpan? duration = null) =>
        Sample(start, goal, duration?.TotalSeconds ?? Seconds);

    internal static string TooLong(double seconds) => FormattableString.Invariant(
        $"At the demonstrations' rate, {seconds} s are more than {MostValues:N0} values. Choose less time.");

    /// <summary>Whether a path of this duration is small enough to be sent.</summary>
    internal bool Fits(double seconds) => StepsAtTaughtRate(seconds) * Channels.Count <= MostValues;

    /// <summary>The same as <see cref="Generate"/>, with a duration that is not rounded to ticks.</summary>
    internal Trajectory Sample(IReadOnlyList<double>? start, IReadOnlyList<double>? goal, double seconds)
    {
        (double[] from, double[] to) = (Checked(start, Start, "start"), Checked(goal, Goal, "goal"));
        int steps = StepsFor(seconds), width = Channels.Count;
        Func<double, double[]> path = Follow(Columns.ToState(from), Columns.ToState(to));
        (double[] time, double[] values, double[] row) = (new double[steps + 1], new double[(steps + 1) * width], from);
        for (int k = 0; k <= steps; k++)
        {
            double share = (double)k / steps;
            time[k] = Math.Round(share * seconds, 12);
            row = Columns.ToRow(path(Rests.PhaseAt(share)), row);
            row.CopyTo(values, k * width);
        }

        return new Trajectory(Channels, time, values);
    }

    /// <summary>The state at each phase on the way between two states.</summary>
    internal Func<double, double[]> Follow(double[] from, double[] to)
    {
        double[] taughtFrom = [.. Dimensions.Select(each => each.Start)], taughtTo = [.. Dimensions.Select(each => each.Goal)];
        Func<double, double>[] shape = [.. Dimensions.Select(dimension => dimension.Unroll())];
        Func<double, double> progress = TransformationSystem.Unroll(0, 1, ProgressWeights);
        return phase =>
        {
            double p = Math.Clamp(progress(phase), 0, 1);
            double[] taught = Array.ConvertAll(shape, y => y(phase)), state = new double[shape.Length];
            for (int c = 0; c < state.Length; c++)
            {
                // The ends are exactly as asked, free of rounding.
                state[c] = phase <= 0 ? from[c]
                    : phase >= 1 ? to[c]
                    : taught[c] + double.Lerp(from[c] - taughtFrom[c], to[c] - taughtTo[c], p);
            }

            foreach (QuaternionColumns q in Columns.Orientations)
            {
                Rotation startShift = q.Read(from).Unit * q.Read(taughtFrom).Inverse;
                Rotation goalShift = q.Read(to).Unit * q.Read(taughtTo).Inverse;
                q.Write(state, (startShift.Towards(goalShift, p) * q.Read(taught)).Unit);
            }

            return state;
        };
    }

    private int StepsFor(double seconds)
    {
        if (seconds is < ShortestSeconds or > LongestSeconds)
        {
            throw new InputException($"A motion takes from a millisecond to a day, not {seconds} s.");
        }

        return Fits(seconds) ? (int)StepsAtTaughtRate(seconds) : throw new InputException(TooLong(seconds));
    }

    private double StepsAtTaughtRate(double seconds) => Math.Max(FewestSteps, Math.Round(Steps * seconds / Seconds));

    private double[] Checked(IReadOnlyList<double>? pose, IReadOnlyList<double> taught, string role)
    {
        double[] row = [.. pose ?? taught];
        if (row.Length != Channels.Count || !row.All(value => Math.Abs(value) <= MotionDimension.LargestValue))
        {
            throw new InputException($"The {role} needs {Channels.Count} finite numbers, for {string.Join(", ", Channels)}.");
        }

        foreach (QuaternionColumns q in Columns.Quaternions.Where(q => Math.Abs(q.Read(row).Norm - 1) > UnitTolerance))
        {
            throw new InputException($"The {role}'s {Columns.List(q.All)} "
                + $"have length {q.Read(row).Norm:G3}. An orientation is a quaternion of length 1.");
        }

        foreach (int c in Columns.Plain.Where(c => Columns.Turns.ContainsKey(c) || ColumnRoles.IsEulerAngle(Channels[c])))
        {
            row[c] = WrappingAngle.Beside(
                row[c], taught[c], Columns.Turns.GetValueOrDefault(c, WrappingAngle.Turn([row[c], Start[c], Goal[c]])));
        }

        return row;
    }
}
