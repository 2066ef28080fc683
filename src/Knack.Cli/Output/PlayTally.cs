using Knack.Reports;

namespace Knack.Cli;

/// <summary>What has been played of one skill since play turned to it.</summary>
internal sealed class PlayTally(Agent agent)
{
    private const int RecentRollouts = 20;

    /// <summary>A report can take longer than a simulator's rollout.</summary>
    private static readonly TimeSpan ReportInterval = TimeSpan.FromSeconds(1);

    private readonly Queue<bool> recent = [];
    private int actions;
    private RunDuration? duration;
    private long? reportedAt;

    public string? Skill { get; private set; }

    public int Rollouts { get; private set; }

    public int Recordings { get; private set; }

    public int Resets { get; private set; }

    public string Text => Rollouts == 0
        ? $"{Skill}: collecting, {Phrases.Count(Recordings, "recording")}"
        : $"{Skill}: rollout {Rollouts}, {actions} actions, {Phrases.Count(Resets, "reset")}, "
            + $"{recent.Count(success => success)} of the last {recent.Count} succeeded{Quickening}";

    /// <summary>Says why play goes on with a well-trained skill, and that its failures are those of experiments.</summary>
    private string Quickening => duration is { MayShrink: true }
        ? $"; well-trained at {Phrases.Seconds(duration.Seconds)} a run, and trying for less"
        : "";

    public void Add(PlayProgress progress)
    {
        if (Skill != progress.Skill)
        {
            (Skill, Rollouts, Recordings) = (progress.Skill, 0, 0);
            recent.Clear();
            duration = null;
            reportedAt = null;
        }

        actions = progress.Actions;
        Resets = progress.Resets;
        if (progress.Rollout is not { } rollout)
        {
            Recordings++;
            return;
        }

        Rollouts++;
        recent.Enqueue(rollout.Outcome == Outcome.Success);
        if (recent.Count > RecentRollouts)
        {
            recent.Dequeue();
        }

        NoteDuration(agent.Repertoire.SkillNamed(progress.Skill));
    }

    private void NoteDuration(Skill skill)
    {
        TimeProvider clock = agent.Options.Clock;
        bool isFresh = reportedAt is { } last && clock.GetElapsedTime(last) < ReportInterval;
        if (skill.Minimise != PlayObjective.None && !isFresh)
        {
            duration = agent.Report(skill.Name).Assessment.RunDuration;
            reportedAt = clock.GetTimestamp();
        }
    }
}
