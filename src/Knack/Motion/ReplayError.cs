namespace Knack;

/// <summary>How far a motion is from a demonstration when it runs between the same poses in the same time.</summary>
/// <param name="Distance">
/// The root mean square distance in the position's columns, or in all plain columns if there is no position.
/// </param>
/// <param name="Degrees">The root mean square angle, if there is an orientation.</param>
/// <param name="WorstChannel">The plain column whose greatest error is the largest share of the way that it covers.</param>
/// <param name="WorstShare">That share.</param>
internal sealed record ReplayError(double Distance, double? Degrees, string? WorstChannel, double WorstShare)
{
    /// <param name="motion">What was learnt.</param>
    /// <param name="recording">One of its demonstrations.</param>
    /// <param name="anyPace">Whether to compare the ways alone, since the mean of several keeps the pace of none.</param>
    public static ReplayError Of(MovementPrimitive motion, Recording recording, bool anyPace)
    {
        Demonstration shown = new(recording, motion.Channels, motion.Orientations, [.. motion.Start]);
        Trajectory replay = motion.Generate(shown.At(0), shown.At(1));
        Func<double, double> pace = anyPace
            ? Consensus.Pace(
                new Demonstration(replay, motion.Channels, motion.Orientations, shown.At(0)),
                shown,
                rows => new PathMeasure(motion.Channels, motion.Orientations, rows))
            : phase => phase;
        double[][] wanted = [.. Enumerable.Range(0, replay.Length).Select(k => shown.At(pace((double)k / (replay.Length - 1))))];
        int[] plain = motion.PlainColumns;
        int[] position = ColumnRoles.Position(motion.Channels, motion.Orientations) is { Length: > 0 } xyz ? xyz : plain;

        double Error(int k, int column) => Math.Abs(replay.Row(k)[column] - wanted[k][column]);
        double Rms(Func<int, double> squared) => Math.Sqrt(Enumerable.Range(0, replay.Length).Average(squared));
        double Range(int column) => wanted.Max(row => row[column]) - wanted.Min(row => row[column]);
        double Angle(int k) => motion.Orientations.Max(q => q.Read(replay.Row(k)).AngleTo(q.Read(wanted[k]).Unit));

        // A column that barely moves is all noise, which the motion rightly leaves out.
        double floor = plain.Select(Range).DefaultIfEmpty().Max() / 5 + 1e-3;
        double Share(int c) => Enumerable.Range(0, replay.Length).Max(k => Error(k, c)) / Math.Max(floor, Range(c));
        (string? channel, double share) =
            plain.Select(c => ((string?)motion.Channels[c], Share: Share(c))).DefaultIfEmpty().MaxBy(each => each.Share);
        return new ReplayError(
            Rms(k => position.Sum(column => Math.Pow(Error(k, column), 2))),
            motion.Orientations.Count == 0 ? null : double.RadiansToDegrees(Rms(k => Math.Pow(Angle(k), 2))),
            channel,
            share);
    }
}
