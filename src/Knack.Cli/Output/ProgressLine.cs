using System.Diagnostics;

namespace Knack.Cli;

/// <summary>One line that is redrawn while the robot plays. In a pipe it prints nothing.</summary>
internal sealed class ProgressLine(Terminal terminal, Agent agent) : IDisposable
{
    private const int Recent = 20;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly Queue<bool> recent = [];
    private string? skill;
    private int rollouts;
    private int recordings;
    private long drawn;

    public void Report(PlayProgress progress)
    {
        if (!terminal.CanRedraw)
        {
            return;
        }

        if (skill != progress.Skill)
        {
            Conclude();
            skill = progress.Skill;
        }

        if (progress.Rollout is { } rollout)
        {
            rollouts++;
            recent.Enqueue(rollout.Outcome == Outcome.Success);
            if (recent.Count > Recent)
            {
                recent.Dequeue();
            }
        }
        else
        {
            recordings++;
        }

        if (Stopwatch.GetElapsedTime(drawn) >= Interval)
        {
            drawn = Stopwatch.GetTimestamp();
            terminal.Redraw(rollouts == 0
                ? $"{skill}: collecting, {Phrases.Count(recordings, "recording")}"
                : $"{skill}: rollout {rollouts}, {progress.Actions} actions, "
                    + $"{recent.Count(success => success)} of the last {recent.Count} succeeded");
        }
    }

    public void Dispose() => terminal.Redraw("");

    private void Conclude()
    {
        if (skill is not null && rollouts > 0)
        {
            terminal.Note($"{skill}: {Phrases.Status(agent.Report(skill))} after {Phrases.Count(rollouts, "rollout")}");
        }

        (rollouts, recordings) = (0, 0);
        recent.Clear();
    }
}
