using Knack.Pins;
using Knack.Reports;

namespace Knack.Play;

/// <summary>
/// Gives each of an agent's alarms once, and is cheap enough to ask after every run. A pin's alarms take the history but no
/// learning, and each rollout is looked at only once.
/// </summary>
internal sealed class AlarmFeed(Agent agent)
{
    private readonly HashSet<(string Skill, UseAlarmKind Kind, long Since)> given = [];
    private readonly Dictionary<string, Progress> watches = [];

    /// <summary>The skill's standing alarms that no earlier call has returned.</summary>
    /// <exception cref="InputException">The history cannot be read.</exception>
    public List<UseAlarm> TakeNew(string skill)
    {
        UseReport? report = agent.Pins.Of(skill) is { } pin ? WatchOver(skill, pin).Report() : UseReports.Of(agent.Learnt(skill));
        List<UseAlarm> fresh = [.. report?.Alarms.Where(alarm => !given.Contains((skill, alarm.Kind, alarm.Since))) ?? []];
        given.UnionWith(fresh.Select(alarm => (skill, alarm.Kind, alarm.Since)));
        return fresh;
    }

    private PinWatch WatchOver(string skill, Pin pin)
    {
        Journal journal = agent.Journal;
        journal.Refresh();

        // Another pin or a corrected verdict begins the watch anew.
        Progress? progress = watches.GetValueOrDefault(skill);
        if (progress is null || !ReferenceEquals(progress.Pin, pin) || progress.Revision != journal.Revision)
        {
            progress = new(pin, journal.Revision, new(pin, agent.Repertoire.Sensing));
            watches[skill] = progress;
        }

        for (; progress.RolloutsRead < journal.Rollouts.Count; progress.RolloutsRead++)
        {
            progress.Watch.Add(journal.Rollouts[progress.RolloutsRead]);
        }

        return progress.Watch;
    }

    private sealed record Progress(Pin Pin, int Revision, PinWatch Watch)
    {
        public int RolloutsRead { get; set; }
    }
}
