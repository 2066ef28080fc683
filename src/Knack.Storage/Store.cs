using System.Text.Json;

namespace Knack.Storage;

/// <summary>
/// A journal in one SQLite file. Each rollout reaches the disk before the next begins. Any number of processes may read and amend
/// it, but only one may drive the robot: the first to play, collect or run keeps that right until it disposes of its store.
/// </summary>
public sealed class Store : Journal, IDisposable
{
    /// <summary>Walking every page of a larger file would slow reports down, so there it is left to the one who plays.</summary>
    private const long LargestAlwaysVerified = 32 << 20;

    private readonly string path;
    private readonly DriverLock driver;
    private (Database Database, RolloutTable Rollouts)? open;
    private long dataVersion;
    private bool aheadOfMemory;
    private long amendments;

    private Store(string path) => (this.path, driver) = (path, new(path));

    /// <summary>Whether a process other than this is driving the robot.</summary>
    internal bool IsDrivenElsewhere => driver.IsAnothers();

    private Database Writable
    {
        get
        {
            if (!Connect())
            {
                Database.Create(path, Schema.Migrations);
                Connect();
            }

            return open!.Value.Database;
        }
    }

    /// <summary>
    /// Reads a store, and upgrades one of an older format. If there is no such file, it is made when first written to.
    /// </summary>
    /// <exception cref="InputException">The store is damaged or of a newer format. It is left untouched.</exception>
    public static Store Open(string path)
    {
        Store store = new(path);
        try
        {
            store.Refresh();
            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    /// <summary>The recordings that a rollout's sensing actions made, in order.</summary>
    public IReadOnlyList<Recording> RecordingsOf(long rollout) => open?.Rollouts.Recordings(Find(rollout).Id) ?? [];

    /// <summary>Closes the file, and gives up the right to drive the robot.</summary>
    public void Dispose()
    {
        open?.Database.Dispose();
        driver.Dispose();
    }

    internal byte[]? ReplayOf(long rollout) => open?.Rollouts.Replay(Find(rollout).Id);

    /// <summary>Keeps a taught motion. An earlier one of that name stays in the file, but is no longer used.</summary>
    internal void SaveMotion(string name, string json) =>
        Writable.Write(() => Writable.Execute("INSERT INTO motions (name, motion) VALUES ($1, $2)", name, json));

    internal Dictionary<string, string> Motions() => open?.Database
        .Query("SELECT name, motion, max(id) FROM motions GROUP BY name", row => (row.GetString(0), row.GetString(1)))
        .ToDictionary() ?? [];

    /// <summary>The outline of the project when it was last played, or null if it never was.</summary>
    internal Dictionary<string, string>? LastOutline() => open?.Database
        .Query("SELECT outline FROM outlines ORDER BY id DESC LIMIT 1", row =>
            JsonSerializer.Deserialize(row.GetString(0), StoredJson.Default.Outline))
        .FirstOrDefault();

    internal void SaveOutline(Dictionary<string, string> outline) => Writable.Write(() => Writable.Execute(
        "INSERT INTO outlines (rollout, outline) VALUES ($1, $2)",
        Rollouts.Count,
        JsonSerializer.Serialize(outline, StoredJson.Default.Outline)));

    internal override void Claim()
    {
        if (!driver.IsMine)
        {
            open?.Database.Verify();
            driver.Take();
            Reload();
            open?.Rollouts.Abandon();
        }
    }

    internal override void Refresh()
    {
        if (!Connect() || open is not ({ } database, { } rollouts))
        {
            return;
        }

        // The version changes with other connections' writes. A driver that dies makes none, so only the driver can rely on it.
        long version = database.Number("PRAGMA data_version");
        if (version == dataVersion && driver.IsMine && !aheadOfMemory)
        {
            return;
        }

        // The lock is looked at on both sides of the moment read, so that a play which just began or ended is not taken for dead.
        bool playing = driver.IsAnothers();
        database.Read(() =>
        {
            List<Amendment> amended = database.Query(
                "SELECT kind, rollout, name, recordings FROM amendments WHERE id > $1 ORDER BY id",
                row => new Amendment(
                    (AmendmentKind)StoredWords.Amendments.ValueOf(row.GetString(0)), row.GetInt64(1), row[2] as string,
                    row.GetInt32(3)),
                amendments);
            rollouts.After(Rollouts.Count, playing || driver.IsAnothers()).ForEach(Append);
            Haptics.AddRange(HapticsAfter(database, Haptics.Count));
            amended.ForEach(Apply);
            amendments += amended.Count;
        });
        (dataVersion, aheadOfMemory) = (version, false);
    }

    internal override void Begin(Rollout unfinished)
    {
        Writable.Write(() => open!.Value.Rollouts.Begin(unfinished), durable: false);
        aheadOfMemory = true;
    }

    internal override void Finish(Rollout rollout, IReadOnlyList<Recording> recordings, byte[]? replay)
    {
        Writable.Write(() => open!.Value.Rollouts.Finish(rollout, recordings, replay));
        Append(rollout);
        aheadOfMemory = false;
    }

    internal override void Add(IReadOnlyList<HapticEntry> entries)
    {
        Writable.Write(() =>
        {
            foreach ((string skill, string sensing, string state, Lazy<Recording> recording, Cost cost) in entries)
            {
                Writable.Execute(
                    "INSERT INTO haptic_database (skill, sensing, state, actions, ticks, source, recording) "
                    + "VALUES ($1, $2, $3, $4, $5, $6, $7)",
                    skill, sensing, state, cost.Actions, cost.Time.Ticks, recording.Value.Source,
                    RecordingBlob.Write(recording.Value));
            }
        });
        Reload();
    }

    internal override void Amend(Amendment amendment)
    {
        Writable.Write(() => Writable.Execute(
            "INSERT INTO amendments (kind, rollout, name, recordings) VALUES ($1, $2, $3, $4)",
            StoredWords.Amendments[(int)amendment.Kind], amendment.Rollout, amendment.Name, amendment.Recordings));
        Reload();
    }

    private static List<HapticEntry> HapticsAfter(Database database, int count) => database.Query(
        "SELECT id, skill, sensing, state, actions, ticks FROM haptic_database WHERE id > $1 ORDER BY id",
        row => new HapticEntry(
            row.GetString(1), row.GetString(2), row.GetString(3), Later(database, row.GetInt64(0)),
            new(row.GetInt32(4), new(row.GetInt64(5)))),
        count);

    private static Lazy<Recording> Later(Database database, long id) => new(() => database.Query(
        "SELECT recording, source FROM haptic_database WHERE id = $1",
        row => RecordingBlob.Read((byte[])row[0], row[1] as string),
        id)[0]);

    private void Reload()
    {
        aheadOfMemory = true;
        Refresh();
    }

    private bool Connect()
    {
        if (open is null && File.Exists(path))
        {
            Database database = Database.Open(path, Schema.Migrations);
            open = (database, new(database));
            if (new FileInfo(path).Length <= LargestAlwaysVerified)
            {
                database.Verify();
            }
        }

        return open is not null;
    }
}
