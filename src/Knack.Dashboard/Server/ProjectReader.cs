using System.Diagnostics;
using Knack.Projects;

namespace Knack.Dashboard;

/// <summary>
/// The pages' own copy of the project. It shares nothing with a play but the store, and serves one request at a time.
/// </summary>
internal sealed class ProjectReader(string folder) : IDisposable
{
    /// <summary>The cause may lie in a file that the project file only names.</summary>
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(10);

    private readonly Stopwatch sinceTried = new();
    private readonly SemaphoreSlim turn = new(1);
    private Project? project;
    private (DateTime Written, bool HasStore) seen;
    private List<DateTime> rulesWritten = [];
    private Guid load;

    /// <summary>The skills' names. Reading them does not wait for a turn.</summary>
    public IReadOnlyList<string> Skills { get; private set; } = [];

    /// <summary>Why the project file cannot be used now. The pages then show the last one that could.</summary>
    public string? Problem { get; private set; }

    /// <summary>
    /// Does work on the project as it is now. The work also gets a text that changes whenever the project does.
    /// </summary>
    /// <exception cref="InputException">The store cannot be read, or the project file never could.</exception>
    public async Task<T> UseAsync<T>(Func<Project, string, T> work, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            // Training a classifier can take seconds, and must not occupy a pool thread that Stop or the robot needs.
            return await Task.Factory.StartNew(
                () => work(Current(), Version(project!.Store)),
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose()
    {
        turn.Wait();
        project?.Dispose();
    }

    private string Version(Journal store) =>
        $"{load:N}.{store.Rollouts.Count}.{store.Haptics.Count}.{store.Revision}.{Problem?.GetHashCode()}";

    private Project Current()
    {
        (DateTime Written, bool HasStore) now =
            (File.GetLastWriteTimeUtc(ProjectFile.PathIn(folder, ProjectFile.Name)), File.Exists(project?.File.Store.File));
        bool isEdited = now != seen || !RulesWritten().SequenceEqual(rulesWritten);
        if (project is null || isEdited || (Problem is not null && sinceTried.Elapsed > RetryAfter))
        {
            sinceTried.Restart();
            Reload();
            seen = (now.Written, File.Exists(project!.File.Store.File));
            rulesWritten = RulesWritten();
        }

        project!.Store.Refresh();
        return project;
    }

    private List<DateTime> RulesWritten() => [.. project?.RuleFiles.Select(File.GetLastWriteTimeUtc) ?? []];

    private void Reload()
    {
        try
        {
            Project fresh = Project.Load(folder);
            project?.Dispose();
            (project, Problem, load) = (fresh, null, Guid.NewGuid());
            Skills = [.. fresh.Repertoire.Skills.Select(skill => skill.Name)];
        }
        catch (Exception error) when (error is InputException or IOException && project is not null)
        {
            Problem = error.Message;
        }
    }
}
