using Knack.Reports;

namespace Knack.Cli;

/// <summary>How long a skill's runs take, for people.</summary>
internal static class DurationText
{
    public static string Sentences(RunDuration duration)
    {
        string now = $"A run takes {Time(duration.Seconds)}";
        if (duration.SecondsBefore is not { } before)
        {
            return $"{now}.";
        }

        string change = Time(before) == Time(duration.Seconds) ? ", as" : $". It took {Time(before)}";
        string outlook = duration.MayShrink ? "More play may make it quicker." : "No further gain is worth the play.";
        return $"{now}{change} when the skill was first well-trained. {outlook}";
    }

    /// <summary>For the line of progress.</summary>
    public static string Brief(RunDuration duration) => $"well-trained at {Time(duration.Seconds)} a run"
        + (duration.MayShrink ? ", trying for quicker ones" : "");

    private static string Time(double seconds) => Phrases.Time(TimeSpan.FromSeconds(seconds));
}
