using Knack.Projects;

namespace Knack.Cli;

/// <summary>Connects a project's robot to the terminal: its log, its operator and the line of progress.</summary>
internal static class Driver
{
    public static Task<RobotConnection> ConnectAsync(Invocation call, Project project, bool unattended = false)
    {
        TerminalOperator typing = new(call.Terminal);
        if (project.NeedsOperator && !unattended && call.Dashboard is null)
        {
            typing.RequireTerminal();
        }

        IOperator person = call.Dashboard is not { } page ? typing
            : call.Terminal.CanAsk ? new EitherOperator(page, typing)
            : page;
        return project.ConnectAsync(person, Log, call.Cancellation);

        void Log(string line)
        {
            call.Terminal.Note($"robot: {line}");
            call.Dashboard?.Log(line);
        }
    }

    /// <summary>
    /// Does work that adds to the store, such as <see cref="Agent.PlayAsync"/>, and says first what has changed.
    /// </summary>
    public static async Task DriveAsync(
        Invocation call,
        Project project,
        Agent agent,
        PlayOptions options,
        Func<IRobot, PlayOptions, CancellationToken, Task> work)
    {
        foreach (string skill in options.Skills)
        {
            project.Repertoire.SkillNamed(skill);
        }

        await using RobotConnection robot = await ConnectAsync(call, project);
        SkillText.NoteChanges(call.Terminal, project);
        project.AcceptChanges();
        using ProgressLine progress = new(call.Terminal, agent);
        options = options with { Progress = progress.Report };
        await work(call.Dashboard?.Watch(robot) ?? robot, call.Dashboard?.Attach(options) ?? options, call.Cancellation);
    }

    /// <summary>Says what is doubtful about the recordings of a skill's sensing action.</summary>
    public static void Warn(Terminal terminal, string skill, string sensing, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            terminal.Note($"warning: {skill}, {sensing}: {warning}");
        }
    }
}
