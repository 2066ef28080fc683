using Knack.Pins;
using Knack.Projects;
using Knack.Reports;

namespace Knack.Cli;

/// <summary>
/// Prints each of a skill's alarms once, after the run that raises it or first finds it standing. A pin's alarms take the
/// history but no learning, and each rollout is looked at only once.
/// </summary>
internal sealed class AlarmTeller(Project project, Terminal terminal)
{
    private readonly HashSet<(string Skill, UseAlarmKind Kind, long Since)> told = [];
    private readonly Dictionary<string, Progress> watches = [];
    private bool cannotRead;

    /// <summary>Notes what <see cref="RunCommand.Warn"/> has just printed, which for a pin is no alarm.</summary>
    public void NoteWarned(string skill)
    {
        if (!project.Agent.IsPinned(skill))
        {
            TakeNew(skill);
        }
    }

    /// <summary>A history that cannot be read is worth a warning, but a pin still runs without it.</summary>
    public void TellNew(string skill)
    {
        if (cannotRead)
        {
            return;
        }

        try
        {
            TakeNew(skill).ForEach(alarm => terminal.Note($"warning: {skill}: {alarm.Text}"));
        }
        catch (InputException error)
        {
            cannotRead = true;
            terminal.Note($"warning: No alarms can be raised. {error.Message}");
        }
    }

    private List<UseAlarm> TakeNew(string skill)
    {
        UseReport? report = project.Agent.Pins.Of(skill) is { } pin
            ? WatchOver(skill, pin).Report()
            : UseReports.Of(project.Agent.Learnt(skill));
        List<UseAlarm> untold = [.. report?.Alarms.Where(alarm => !told.Contains((skill, alarm.Kind, alarm.Since))) ?? []];
        told.UnionWith(untold.Select(alarm => (skill, alarm.Kind, alarm.Since)));
        return untold;
    }

    private PinWatch WatchOver(string skill, Pin pin)
    {
        Journal journal = project.Store;
        journal.Refresh();

        // Another pin or a corrected verdict begins the watch anew.
        Progress? progress = watches.GetValueOrDefault(skill);
        if (progress is null || !ReferenceEquals(progress.Pin, pin) || progress.Revision != journal.Revision)
        {
            progress = watches[skill] = new(pin, journal.Revision, new(pin, project.Repertoire.Sensing));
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
