namespace Knack.Robots.Rosbridge;

/// <summary>
/// How far a topic's messages have fallen behind since earlier recordings. A message's age is its delay plus the offset between
/// two clocks, so only what exceeds the least age so far is a backlog.
/// </summary>
internal sealed class Backlog
{
    /// <summary>In seconds. A shorter one is waited out.</summary>
    public const double Longest = 1;

    /// <summary>The seconds a second by which two clocks may drift apart. Quartz stays within a tenth of it.</summary>
    private const double Drift = 0.001;

    private (double Age, double When) least = (double.PositiveInfinity, 0);

    public static WrongAnswerException Fault(Endpoint topic, ClockReading clock, double seconds) => new(
        $"the {topic} is {seconds:0.0} s behind and does not catch up: the bridge delivers its messages more slowly than they "
        + "are published. Give fast topics a 'max-rate', set the bridge's delay_between_messages to 0, "
        + "or give it a less busy computer."
        + (clock.IsSimulated ? "" : " If the stamps are a slow simulator's, it must publish its time on /clock."));

    /// <summary>
    /// The message that took the least time to come. The first is left out: a latched one may be from before a simulator's clock
    /// was set back.
    /// </summary>
    public static Sample Quickest(List<Sample> samples) => samples.Skip(1).MaxBy(sample => sample.Lead);

    /// <summary>The seconds by which these messages were late for certain, whenever within its call the clock was read.</summary>
    public double Measure(List<Sample> samples, ClockReading clock)
    {
        // Real seconds say nothing about a simulator's, which may even stand still.
        if (clock.IsSimulated)
        {
            double age = clock.Seconds - samples[^1].Seconds;
            least = (Math.Min(age, least.Age), clock.Asked);
            return age - least.Age;
        }

        double ageAtMost = clock.Lead - samples[^1].Lead;
        double ageAtLeast = clock.LeastLead - Quickest(samples).Lead;
        least = (Math.Min(ageAtMost, least.Age + (Drift * (clock.Asked - least.When))), clock.Asked);
        return Math.Max(0, ageAtLeast - least.Age);
    }
}
