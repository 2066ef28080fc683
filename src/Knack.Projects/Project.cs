using Knack.Control;
using Knack.Motion;
using Knack.Skills;
using Knack.Storage;

namespace Knack.Projects;

/// <summary>A folder with <c>knack.yaml</c> and its store, as the <c>knack</c> tool sees it.</summary>
public sealed class Project : IDisposable
{
    private readonly bool pinOnly;
    private Agent? agent;

    private Project(string folder, ProjectFile file, Store store, bool pinOnly)
    {
        (Folder, File, Store, this.pinOnly) = (folder, file, store, pinOnly);
        Store.Home = new(folder, HasOneRobot: file.Robot.IsGiven);
        Repertoire = pinOnly
            ? file.BareRepertoire(new Dictionary<string, MovementPrimitive>())
            : file.Repertoire(Motions(), isPinned: skill => store.PinOf(skill) is not null);
    }

    /// <summary>The behaviours, sensing actions and skills of the project file, with the motions that have been taught.</summary>
    public Repertoire Repertoire { get; }

    /// <summary>The rollouts and recordings so far.</summary>
    public Store Store { get; }

    /// <summary>An agent with the project file's learner, seed and prior, which knows all that the store holds.</summary>
    public Agent Agent =>
        agent ??= new(Repertoire, Store, AgentOptions with { Cell = Cell }) { Pins = { AreRequired = pinOnly } };

    /// <summary>The robot's name, among several on one store. Set it before using the agent or connecting.</summary>
    public string? Cell { get; set; }

    internal string Folder { get; }

    internal ProjectFile File { get; }

    /// <summary>How the project file says to learn.</summary>
    internal AgentOptions AgentOptions => File.AgentOptions with { Prior = Prior?.Journal };

    /// <summary>What is doubtful about the project's motions, its rules, its undoing, its prior and its store.</summary>
    internal IEnumerable<string> Warnings => File.MotionWarnings
        .Concat(RuleWarnings)
        .Concat(Repertoire.Skills.SelectMany(skill => UndoProblems.Warnings(Repertoire, skill)))
        .Append(Prior?.Warning)
        .Append(Store.StrandedWork)
        .OfType<string>();

    /// <summary>The paths of the files of rules that were read.</summary>
    internal IEnumerable<string> RuleFiles => Repertoire.Skills.Select(skill => skill.Rules?.Source).OfType<string>().Distinct();

    private IEnumerable<string> RuleWarnings =>
        from skill in Repertoire.Skills
        where skill.RulesFault is not null
        select $"{skill.RulesFault!.Message} The pin of '{skill.Name}' runs without its rules, but play needs them.";

    /// <summary>A pin is run without it.</summary>
    private Prior? Prior => field ??= pinOnly || File.Prior is not { } key ? null : Prior.Read(key, File.Store, Repertoire);

    private Repertoire WithMotions => field ??= pinOnly ? File.BareRepertoire(Motions()) : Repertoire;

    /// <summary>Reads the project file and the store. It starts no robot and writes nothing.</summary>
    /// <exception cref="InputException">Either cannot be used.</exception>
    public static Project Load(string folder) => LoadToRun(folder, null);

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

    /// <summary>
    /// Loads no more than it takes to run one skill. If that is pinned, the repertoire has no motions, recordings or rules,
    /// and the agent runs nothing but pins.
    /// </summary>
    internal static Project LoadToRun(string folder, string? skill)
    {
        ProjectFile file = ProjectFile.Read(folder);
        Store store = Store.Open(file.Store);
        try
        {
            return new(folder, file, store, pinOnly: skill is not null && store.PinOf(skill) is not null);
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    internal static string StorePath(string folder) => StoreKey.Of(folder).File;

    /// <summary>The store alone, for commands that should work while the project file is being mended.</summary>
    /// <param name="folder">The project's folder.</param>
    /// <param name="readOnly">Whether it is another project's, and must never be created, upgraded or written to.</param>
    internal static Store OpenStore(string folder, bool readOnly = false)
    {
        StoreAddress address = StoreKey.Of(folder);
        if (!System.IO.File.Exists(address.File))
        {
            ProjectFile.Find(folder);
        }

        Store store = Store.Open(address, readOnly);
        store.Home = new(folder, HasOneRobot: false);
        return store;
    }

    /// <summary>Takes the right to drive the cell's robot, and a place among the cells at work on the store.</summary>
    /// <param name="learning">How the cell is going to learn, or null if it is not.</param>
    /// <param name="cancellation">Ends any wait for the database.</param>
    /// <exception cref="InputException">Another Knack drives this robot, or a cell at work is set up differently.</exception>
    internal void Join(AgentOptions? learning, CancellationToken cancellation)
    {
        Store.Claim(Cell, cancellation);
        if (!Store.IsAlone)
        {
            Dictionary<string, string> mine = File.CellSetup(WithMotions, learning);
            string path = ProjectFile.PathIn(Folder, ProjectFile.Name);
            Store.Join(mine, (cell, theirs) => CellSetup.RequireAgreement(mine, cell, theirs, path));
        }
    }

    internal Task<RobotConnection> ConnectAsync(IOperator? person, Action<string>? log, CancellationToken cancellation) =>
        ConnectAsync(person, null, log, cancellation);

    internal async Task<RobotConnection> ConnectAsync(
        IOperator? person, AgentOptions? learning, Action<string>? log, CancellationToken cancellation)
    {
        RobotSection.Starter start = File.Robot.Read(File.Robot.ChecksMotions ? WithMotions : Repertoire);
        Join(learning, cancellation);
        IRobot bare = await start(log, cancellation);
        RobotConnection robot = new(bare, Repertoire, NeedsOperator ? person : null, File.Duties, Store.Requests);
        if (Store.TakeUnsettled() && bare is not ISimulatedRobot)
        {
            log?.Invoke("Sending 'stop' first: it is not known how the last request ended, so the robot may still be moving.");
            await ((IRobot)robot).StopAsync(CancellationToken.None);
        }

        return robot;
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

    private Dictionary<string, MovementPrimitive> Motions()
    {
        Dictionary<string, MovementPrimitive> motions = Store.Motions()
            .ToDictionary(motion => motion.Key, motion => MotionJson.Read(motion.Value));
        foreach ((string name, MovementPrimitive motion) in File.Motions())
        {
            motions[name] = motion;
        }

        return motions;
    }
}
