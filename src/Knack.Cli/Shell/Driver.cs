using System.CommandLine;
using Knack.Control;
using Knack.Projects;

namespace Knack.Cli;

/// <summary>Connects a project's robot to the terminal: its log, its operator and the line of progress.</summary>
internal static class Driver
{
    public static Option<string?> CellOption { get; } = new("--cell")
    {
        Description = "This robot's name, among several on one store. Default: KNACK_CELL, or none.",
        HelpName = "NAME",
        Recursive = true,
    };

    /// <summary>Makes the project this call's cell, which says so when it has to wait for the database.</summary>
    public static Project AsCell(Invocation call, Project project)
    {
        project.Cell = call.Cell;
        project.Store.Waiting = project.Store.Waiting with { Tell = call.Terminal.Note };
        return project;
    }

    public static async Task<RobotConnection> ConnectAsync(
        Invocation call, Project project, bool unattended = false, AgentOptions? learning = null)
    {
        TerminalOperator typing = new(call.Terminal);
        if (project.NeedsOperator && !unattended && call.Dashboard is null)
        {
            typing.RequireTerminal();
        }

        IOperator person = call.Dashboard is not { } page ? typing
            : call.Terminal.CanAsk ? new EitherOperator(page, typing)
            : page;
        RobotConnection robot = await AsCell(call, project).ConnectAsync(person, learning, Log, call.Cancellation);
        call.Robots.Add(robot);
        return robot;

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

        await using RobotConnection robot = await ConnectAsync(call, project, learning: agent.Options);
        SkillText.NoteChanges(call.Terminal, project);
        project.AcceptChanges();
        using ProgressLine progress = new(call.Terminal, agent);
        options = options with { Progress = progress.Report, Notice = notice => call.Terminal.Note(notice.Text) };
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
