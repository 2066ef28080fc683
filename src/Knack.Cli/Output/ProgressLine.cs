using Knack.Reports;

namespace Knack.Cli;

/// <summary>
/// One line that is redrawn while the robot plays. A pipe or file gets a new line now and then: first after five seconds, then
/// each time the play's length has doubled, and in the end once a minute.
/// </summary>
internal sealed class ProgressLine(Terminal terminal, Agent agent) : IDisposable
{
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan FirstLogInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestLogInterval = TimeSpan.FromMinutes(1);

    private readonly PlayTally tally = new(agent);
    private readonly long start = agent.Options.Clock.GetTimestamp();
    private TimeSpan due = terminal.CanRedraw ? TimeSpan.Zero : FirstLogInterval;

    public void Report(PlayProgress progress)
    {
        if (terminal.CanRedraw && tally is { Skill: { } left, Rollouts: > 0 } && left != progress.Skill)
        {
            terminal.Note($"{left}: {Phrases.Status(agent.Report(left))} after {Phrases.Count(tally.Rollouts, "rollout")}");
        }

        tally.Add(progress);
        TimeSpan elapsed = agent.Options.Clock.GetElapsedTime(start);
        if (elapsed < due)
        {
            return;
        }

        if (terminal.CanRedraw)
        {
            terminal.Redraw(tally.Text);
            due = elapsed + RedrawInterval;
        }
        else
        {
            terminal.Note($"{tally.Text} (after {Phrases.Time(elapsed)})");
            due = elapsed + (elapsed < LongestLogInterval ? elapsed : LongestLogInterval);
        }
    }

    public void Dispose() => terminal.Redraw("");
}
