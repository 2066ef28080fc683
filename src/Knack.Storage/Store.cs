using System.Text.Json;
using Knack.Journals;

namespace Knack.Storage;

/// <summary>
/// A journal in one SQLite file, or in PostgreSQL. Each rollout reaches the disk before the next begins. Any number of processes
/// may read and amend it, but only one may drive each cell's robot: the first to play, collect or run keeps that right until it
/// disposes of its store.
/// </summary>
public sealed class Store : Journal, IDisposable
{
    /// <summary>Looking for damage in more would slow reports down, so there it is left to the one who plays.</summary>
    private const long BytesVerifiedOnReading = 32 << 20;

    private const string Latest = "ORDER BY id DESC LIMIT 1";

    private readonly Database database;
    private readonly DriverLock driver;
    private readonly RolloutTable rollouts;
    private readonly HapticTable haptics;
    private readonly AmendmentTable amendments;
    private readonly string file;
    private FolderLock? folderLock;
    private MovingFile? moving;
    private long amendmentsRead;
    private bool inFlight;
    private bool closed;

    private Store(Database database, string file)
    {
        this.database = database;
        this.file = file;
        driver = new(file);
        (rollouts, haptics, amendments) = (new(database), new(database), new(database));
    }

    internal Waiting Waiting { get => database.Waiting; set => database.Waiting = value; }

    /// <summary>Null if the store is used without a project. Set it before claiming.</summary>
    internal RobotHome? Home { get; set; }

    /// <summary>A sentence about finished work that waits in the project folder for another store, if any does.</summary>
    internal string? StrandedWork => Home is null ? null : new Outbox(Home.Prefix).Stranded(database.Identity);

    private string CellName => Cell ?? "";

    /// <summary>Whether the claim keeps every other driver out.</summary>
    internal bool IsAlone => Cell is null && !database.IsRemote;

    /// <summary>
    /// Opens a store. If there is no such file, it is made when first written to; one of an older format is upgraded then.
    /// </summary>
    /// <param name="path">
    /// A file, or an address such as <c>postgresql://user@host/database</c>. For that, the cell's lock and a rollout that the
    /// server has not yet taken are kept in the current folder.
    /// </param>
    /// <exception cref="InputException">
    /// The store is damaged or of a newer format. It is left untouched. In a large one, damage shows on first use.
    /// </exception>
    /// <exception cref="IOException">It cannot be reached.</exception>
    public static Store Open(string path) => Open(StoreAddress.Parse(path, "."));

    /// <summary>The recordings that a rollout's sensing actions made, in order.</summary>
    public new IReadOnlyList<Recording> RecordingsOf(long rollout) => base.RecordingsOf(rollout);

    /// <summary>Closes the store, and gives up the right to drive the robot.</summary>
    public void Dispose()
    {
        closed = true;
        moving?.Dispose();
        database.Dispose();
        folderLock?.Dispose();
        driver.Dispose();
    }

    /// <param name="address">Where it is.</param>
    /// <param name="readOnly">Whether it must never be created, upgraded or written to. A missing one is empty.</param>
    internal static Store Open(StoreAddress address, bool readOnly = false)
    {
        Database database = address.Connect(readOnly);
        try
        {
            database.Open();
            return new(database, address.File);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>Copies the whole history into a store that has none, all or nothing.</summary>
    /// <returns>How much was copied.</returns>
    internal Extent CopyTo(Store target) => new HistoryCopy(database, target.database, driver).Run();

    /// <summary>
    /// Tells the other cells how the claimed one is set up, unless <paramref name="requireAgreement"/> throws for one at work.
    /// </summary>
    internal void Join(Dictionary<string, string> setup, Action<string, Dictionary<string, string>> requireAgreement)
    {
        if (!IsAlone)
        {
            new CellTable(database, driver).Join(CellName, setup, requireAgreement);
        }
    }

    internal byte[]? ReplayOf(long rollout) => rollouts.Replay(Find(rollout).Id);

    /// <summary>Keeps a taught motion. An earlier one of that name stays in the store, but is no longer used.</summary>
    internal void SaveMotion(string name, string json) =>
        database.Write(() => database.Append("motions", "name, motion", name, json));

    internal Dictionary<string, string> Motions() => database.QuerySince(
        1,
        "SELECT name, motion FROM motions WHERE id IN (SELECT max(id) FROM motions GROUP BY name) ORDER BY name",
        row => (row.GetString(0), row.GetString(1))).ToDictionary();

    /// <summary>The outline of the project when it was last played, or null if it never was.</summary>
    internal Dictionary<string, string>? LastOutline() => database.QuerySince(
        1,
        $"SELECT outline FROM outlines {Latest}",
        row => JsonSerializer.Deserialize(row.GetString(0), StoredJson.Default.Outline)).FirstOrDefault();

    internal override IReadOnlyList<(long Rollout, Dictionary<string, string> Parts)> Outlines() => database.QuerySince(
        1,
        "SELECT rollout, outline FROM outlines ORDER BY id",
        row => (row.GetInt64(0), JsonSerializer.Deserialize(row.GetString(1), StoredJson.Default.Outline)!));

    internal void SaveOutline(Dictionary<string, string> outline) => database.Write(() => database.Append(
        "outlines", "rollout, outline", rollouts.Finished, JsonSerializer.Serialize(outline, StoredJson.Default.Outline)));

    internal override void SavePin(string skill, byte[]? pin) =>
        database.Write(() => database.Append("pins", "skill, rollout, pin", skill, rollouts.Finished, pin));

    internal override byte[]? PinOf(string skill) => database
        .QuerySince(Schema.WithCells, $"SELECT pin FROM pins WHERE skill = $1 {Latest}", row => row[0] as byte[], skill)
        .FirstOrDefault();

    internal override Rollout? LastOfCell() => rollouts.LastOf(CellName);

    internal override void Claim(string? cell = null, CancellationToken cancellation = default)
    {
        Waiting = Waiting with { Cancellation = cancellation };
        if (driver.IsMine)
        {
            RequireClaimed(cell);
            return;
        }

        database.Verify(IsRead ? long.MaxValue : 0);
        driver.Take(cell is null ? "" : CellNames.Checked(cell));
        try
        {
            Cell = cell;
            folderLock = Home is null ? null : new(Home);
            folderLock?.Take(CellName);
            database.Claim(CellName);
            rollouts.Abandon(CellName);
            CatchUpIfRead();
            Requests = moving = new(MovingPath());
        }
        catch
        {
            database.Release();
            folderLock?.Dispose();
            driver.Dispose();
            throw;
        }
    }

    internal override void Begin(Rollout unfinished)
    {
        RolloutRow row = RolloutRow.Of(Claimed(unfinished), [], null);
        if (inFlight)
        {
            // Finishing the last one failed. If that left it waiting in the folder, opening sends it.
            database.Open();
            rollouts.Abandon(CellName);
        }

        database.Write(() => rollouts.Begin(row, IsAlone), durable: false);
        inFlight = true;
    }

    internal override Rollout Finish(Rollout rollout, IReadOnlyList<Recording> recordings, byte[]? replay)
    {
        rollout = Claimed(rollout);
        rollout = rollout with { Id = database.Keep(new(RolloutRow.Of(rollout, recordings, replay), [])) };
        inFlight = false;
        if (IsRead)
        {
            RequireAllRead(rollout.Id - 1);
            rollouts.Between(Rollouts.Count, rollout.Id - 1).ForEach(Append);
            Append(rollout);
        }

        return rollout;
    }

    internal override void Add(IReadOnlyList<HapticEntry> entries)
    {
        database.Keep(new(null, [.. entries.Select(HapticRow.Of)]));
        CatchUpIfRead();
    }

    internal override void Amend(Amendment amendment)
    {
        database.Write(() => amendments.Add(amendment));
        CatchUpIfRead();
    }

    private protected override IReadOnlyList<Recording> ReadRecordings(long rollout) => rollouts.Recordings(rollout);

    private protected override void CatchUp()
    {
        database.Verify(driver.IsMine ? long.MaxValue : BytesVerifiedOnReading);
        Extent stored = Extent.Of(database, driver);
        RequireAllRead(stored.Rollouts);
        rollouts.Between(Rollouts.Count, stored.Rollouts).ForEach(Append);
        Haptics.AddRange(haptics.Between(Haptics.Count, stored.Haptics));
        foreach (Amendment amendment in amendments.Between(amendmentsRead, stored.Amendments))
        {
            Apply(amendment);
            amendmentsRead++;
        }

        // The history may be asked for after closing, and must not leave the store open then.
        if (closed)
        {
            database.Dispose();
        }
    }

    private string MovingPath()
    {
        string prefix = Home?.Prefix ?? file;
        bool nameTellsRobot = Cell is not null && Home is not { HasOneRobot: true };
        return nameTellsRobot ? $"{prefix}-moving-{Cell}" : $"{prefix}-moving";
    }

    private Rollout Claimed(Rollout rollout)
    {
        ObjectDisposedException.ThrowIf(closed, this);
        if (!driver.IsMine)
        {
            Claim(rollout.Cell);
        }

        RequireClaimed(rollout.Cell);
        return rollout with { Cell = Cell };
    }

    private void RequireClaimed(string? cell)
    {
        if (cell is not null && cell != Cell)
        {
            throw new InputException($"This store drives another cell than '{cell}' already. Open it once for each cell.");
        }
    }

    private void RequireAllRead(long stored)
    {
        if (database.IsRemote && stored < Rollouts.Count)
        {
            throw new InputException(
                "The store has lost rollouts since it was read, as if from a backup. Start again.", database.Name);
        }
    }

    private void CatchUpIfRead()
    {
        if (IsRead)
        {
            CatchUp();
        }
    }
}
