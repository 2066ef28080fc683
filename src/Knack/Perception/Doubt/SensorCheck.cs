namespace Knack;

/// <summary>
/// Notices a sensor that is dead, frozen, cut short or in other units, by comparing each channel with the training set.
/// </summary>
/// <remarks>A false alarm stops the robot's work, so every limit lies far outside what the training set shows.</remarks>
internal sealed class SensorCheck
{
    private const double FarTooLarge = 20;
    private const double FarTooQuiet = 30;
    private const double FarTooShort = 8;
    private const double CutOff = 2.2;
    private const double MostMissing = 0.5;
    private const double LivelyShare = 0.25;
    private const int LivelyChanges = 16;

    private readonly IReadOnlyList<string> names;
    private readonly Habit[] habits;
    private readonly bool alwaysMoved;
    private readonly int fewestRows;
    private readonly double shortestSpan;

    public SensorCheck(TrainingSet set)
    {
        names = set.Channels.Names;
        Habit[][] seen = Cores.Map(set.Signals.Length, index => HabitsOf(set.Signals[index]));
        habits = [.. names.Select((_, channel) => seen.Select(each => each[channel]).Aggregate(Habit.Covering))];
        alwaysMoved = seen.All(Moves);
        fewestRows = set.Signals.Min(signal => signal.Length);
        shortestSpan = set.Signals.Min(Span);
    }

    /// <summary>What seems wrong with the sensor, or null.</summary>
    public string? Objection(Signal signal)
    {
        Habit[] now = HabitsOf(signal);
        string? Channels(Func<Habit, Habit, bool> departs, string complaint) =>
            names.Where((_, channel) => departs(now[channel], habits[channel])).ToList() is [_, ..] found
                ? complaint.Replace("*", Words.List(found))
                : null;

        // Fewer rows alone may be a lower rate, and a shorter span alone another unit of time.
        if (signal.Length * FarTooShort < fewestRows
            || (signal.Length * CutOff < fewestRows && Span(signal) * CutOff < shortestSpan))
        {
            return $"The recording has {signal.Length} rows, and every known one at least {fewestRows}. "
                + "Check whether sensing was cut short.";
        }

        return Channels((it, known) => it.Missing > MostMissing && it.Missing > known.Missing + MostMissing / 2,
                "Most values of * are missing. Check the sensor and its cable.")
            ?? (alwaysMoved && !Moves(now)
                ? "No channel changes during the recording. Check whether the sensor is dead or frozen."
                : null)
            ?? Channels((it, known) => known.Lively && it.Deviation * FarTooQuiet < known.Deviation,
                "There is next to no change in *, unlike in every known recording. Check whether the sensor is dead or frozen.")
            ?? Channels((it, known) => known.Lively && it.Size > FarTooLarge * known.Size,
                "The values of * are far larger than in any known recording. Check the sensor's units, offset and mounting.");
    }

    private static double Span(Signal signal) => signal.Time[^1] - signal.Time[0];

    private static bool Moves(Habit[] channels) => Array.Exists(channels, channel => channel.Deviation > 0);

    private static Habit[] HabitsOf(Signal signal) => [.. Enumerable.Range(0, signal.Width).Select(channel =>
    {
        Moments moments = default;
        for (int part = 0; part < Signal.Parts; part++)
        {
            moments += signal.Part(channel, part);
        }

        bool lively = signal.Changes[channel] >= Math.Max(LivelyChanges, LivelyShare * signal.Length);
        return new Habit(lively, moments.Deviation, double.Hypot(moments.Mean, moments.Deviation),
            (double)signal.Missing[channel] / signal.Length);
    })];

    /// <summary>How a channel behaves in one recording, or at its most extreme in many.</summary>
    /// <param name="Lively">Whether it keeps changing. A resting joint or a switch does not, and may well stand still.</param>
    /// <param name="Deviation">Its standard deviation; of many, the least.</param>
    /// <param name="Size">Its root mean square; of many, the largest.</param>
    /// <param name="Missing">Its share of gaps; of many, the largest.</param>
    private readonly record struct Habit(bool Lively, double Deviation, double Size, double Missing)
    {
        public static Habit Covering(Habit a, Habit b) =>
            new(a.Lively && b.Lively, Math.Min(a.Deviation, b.Deviation), Math.Max(a.Size, b.Size),
                Math.Max(a.Missing, b.Missing));
    }
}
