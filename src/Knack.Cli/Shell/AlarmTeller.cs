using Knack.Play;
using Knack.Projects;

namespace Knack.Cli;

/// <summary>Prints each of a skill's alarms once, after the run that raises it or first finds it standing.</summary>
internal sealed class AlarmTeller(Project project, Terminal terminal)
{
    private bool cannotRead;

    private AlarmFeed Feed => field ??= new(project.Agent);

    /// <summary>Notes what <see cref="RunCommand.Warn"/> has just printed, which for a pin is no alarm.</summary>
    public void NoteWarned(string skill)
    {
        if (!project.Agent.IsPinned(skill))
        {
            Feed.TakeNew(skill);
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
            Feed.TakeNew(skill).ForEach(alarm => terminal.Note($"warning: {skill}: {alarm.Text}"));
        }
        catch (InputException error)
        {
            cannotRead = true;
            terminal.Note($"warning: No alarms can be raised. {error.Message}");
        }
    }
}
