using Knack.Reports;

namespace Knack.Cli;

/// <summary>What has been played of one skill since play turned to it.</summary>
internal sealed class PlayTally
{
    private const int RecentRollouts = 20;

    private readonly Queue<bool> recent = [];
    private int actions;

    public string? Skill { get; private set; }

    public int Rollouts { get; private set; }

    public int Recordings { get; private set; }

    public int Resets { get; private set; }

    public string Text => Rollouts == 0
        ? $"{Skill}: collecting, {Phrases.Count(Recordings, "recording")}"
        : $"{Skill}: rollout {Rollouts}, {actions} actions, {Phrases.Count(Resets, "reset")}, "
            + $"{recent.Count(success => success)} of the last {recent.Count} succeeded";

    public void Add(PlayProgress progress)
    {
        if (Skill != progress.Skill)
        {
            (Skill, Rollouts, Recordings) = (progress.Skill, 0, 0);
            recent.Clear();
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
    }
}
