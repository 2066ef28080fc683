using Knack.Projects;
using Knack.Storage;

namespace Knack.Dashboard;

/// <summary>The plays that Start begins. Each reads the project afresh, and holds the robot only while it lasts.</summary>
internal sealed class PlayLauncher(DashboardOptions options, PlayControl control) : IAsyncDisposable
{
    private readonly DriverLock driver = new(Project.StorePath(options.Folder));
    private Task play = Task.CompletedTask;

    /// <summary>Where play stands, another process's included.</summary>
    public PlayView View =>
        control.View is { IsOurs: false } before && RobotIsTaken && ReferenceEquals(before, control.View)
            ? new(Phase.Elsewhere)
            : control.View;

    private bool RobotIsTaken => driver.Bars(options.Cell ?? "") || FolderLock.IsHeld(options.Folder);

    /// <summary>Returns at once. How the play goes shows in <see cref="View"/>.</summary>
    /// <exception cref="InputException">A play is under way already.</exception>
    public void Start(string? skill, int? rollouts) =>
        play = control.SuperviseAsync(token => PlayAsync(skill, rollouts, token), default);

    /// <summary>Stops the robot, and waits until the rollout under way is stored.</summary>
    public async ValueTask DisposeAsync()
    {
        control.Stop();
        await play.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        driver.Dispose();
    }

    private async Task PlayAsync(string? skill, int? rollouts, CancellationToken cancellation)
    {
        using Project project = Project.Load(options.Folder);
        project.Cell = options.Cell;
        PlayOptions wanted = project.File.PlayOptions with
        {
            Skills = skill is null ? [] : [project.Repertoire.SkillNamed(skill).Name],
            Rollouts = rollouts,
        };
        Agent agent = new(project.Repertoire, project.Store, options.Learning(project.AgentOptions));
        cancellation.ThrowIfCancellationRequested();
        await using RobotConnection robot =
            await project.ConnectAsync(control, agent.Options, options.RobotLog + control.Log, cancellation);
        project.AcceptChanges();
        await agent.PlayAsync(control.Watch(robot), control.Attach(wanted), cancellation);
    }
}
