using Knack.Storage;

namespace Knack.Projects;

/// <summary>A folder with <c>knack.yaml</c> and its store, as the <c>knack</c> tool sees it.</summary>
public sealed class Project : IDisposable
{
    private const string StoreName = "knack.db";

    private Agent? agent;

    private Project(string folder, ProjectFile file, Store store)
    {
        (Folder, File, Store) = (folder, file, store);
        Dictionary<string, MovementPrimitive> motions = store.Motions()
            .ToDictionary(motion => motion.Key, motion => MotionJson.Read(motion.Value));
        foreach ((string name, MovementPrimitive motion) in file.Motions())
        {
            motions[name] = motion;
        }

        Repertoire = file.Repertoire(motions);
    }

    /// <summary>The behaviours, sensing actions and skills of the project file, with the motions that have been taught.</summary>
    public Repertoire Repertoire { get; }

    /// <summary>The rollouts and recordings so far.</summary>
    public Store Store { get; }

    /// <summary>An agent with the project file's learner and seed, which knows all that the store holds.</summary>
    public Agent Agent => agent ??= new(Repertoire, Store, File.AgentOptions);

    internal string Folder { get; }

    internal ProjectFile File { get; }

    /// <summary>Reads the project file and the store. It starts no robot and writes nothing.</summary>
    /// <exception cref="InputException">Either cannot be used.</exception>
    public static Project Load(string folder)
    {
        ProjectFile file = ProjectFile.Read(folder);
        Store store = Store.Open(StorePath(folder));
        try
        {
            return new(folder, file, store);
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    /// <summary>Starts or reaches the robot of the project file.</summary>
    /// <param name="log">Gets the lines of the robot's log, on another thread.</param>
    /// <param name="cancellation">Gives up connecting.</param>
    /// <exception cref="InputException">
    /// The robot is wrongly described, another Knack drives it, or the project needs an operator.
    /// </exception>
    /// <exception cref="RobotFaultException">The robot cannot be started or reached.</exception>
    public Task<RobotConnection> ConnectAsync(Action<string>? log = null, CancellationToken cancellation = default) =>
        NeedsOperator
            ? throw new InputException(
                "This project asks an operator, whom only the knack tool can reach. Pass a robot of your own instead.")
            : ConnectAsync(null, log, cancellation);

    /// <summary>Closes the store.</summary>
    public void Dispose() => Store.Dispose();

    internal bool NeedsOperator => File.Duties.Needed(Repertoire);

    internal static string StorePath(string folder) => ProjectFile.PathIn(folder, StoreName);

    /// <summary>The store alone, for commands that should work while the project file is being mended.</summary>
    internal static Store OpenStore(string folder)
    {
        if (!System.IO.File.Exists(StorePath(folder)))
        {
            ProjectFile.Find(folder);
        }

        return Store.Open(StorePath(folder));
    }

    internal async Task<RobotConnection> ConnectAsync(IOperator? person, Action<string>? log, CancellationToken cancellation)
    {
        RobotSection.Starter start = File.Robot.Read(Repertoire);
        Store.Claim();
        return new(await start(log, cancellation), Repertoire, NeedsOperator ? person : null, File.Duties);
    }

    /// <summary>What is different since the last play, in sentences.</summary>
    internal IReadOnlyList<string> Changes() =>
        Store.LastOutline() is { } before ? [.. Outline.Changes(before, Outline.Of(Repertoire))] : [];

    /// <summary>Makes the project as it is now the one that later changes are told against.</summary>
    internal void AcceptChanges()
    {
        if (Store.LastOutline() is null || Changes().Count > 0)
        {
            Store.SaveOutline(Outline.Of(Repertoire));
        }
    }
}
