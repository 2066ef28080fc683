using System.Data.Common;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Knack.Storage;

/// <summary>A store's tables in one file. Reading leaves it as it is; the first write creates or upgrades it.</summary>
internal sealed class SqliteDatabase(string path, IReadOnlyList<string> migrations, bool readOnly = false) : Database
{
    /// <summary>How long a write waits for readers to let its log into the file, in steps of a millisecond.</summary>
    private const int CheckpointTries = 50;

    /// <summary>Looking for damage in so many bytes takes no time that anyone would notice.</summary>
    private const long BytesVerifiedOnOpening = 4 << 20;

    private SqliteConnection? connection;
    private (DateTime, bool, bool)? readOnlySince;
    private int format;
    private bool verified;
    private bool heldUp;
    private bool swept;

    public override string Name => path;

    public override int Format
    {
        get
        {
            if (readOnlySince is { } stamp && stamp != SqliteFile.Stamp(path))
            {
                Dispose();
            }

            // Another process may create or upgrade the file at any time.
            return format == migrations.Count || (connection is null && !File.Exists(path)) ? format : format = ReadFormat();
        }
    }

    public override void Open() => Verify(BytesVerifiedOnOpening);

    public override List<T> Query<T>(string sql, Func<DbDataReader, T> read, params object?[] values) => Guard(() =>
    {
        using SqliteCommand command = new(sql, connection ??= Connect());
        for (int i = 0; i < values.Length; i++)
        {
            command.Parameters.AddWithValue($"${i + 1}", values[i] ?? DBNull.Value);
        }

        return Rows(command, read);
    });

    public override void Write(Action changes, bool durable = true)
    {
        if (Format == 0 && !readOnly)
        {
            Create();
        }

        if (Format == 0 || readOnlySince is not null)
        {
            throw new IOException($"{path}: The store can only be read here. Work on a copy in a folder that can be written to.");
        }

        if (Format < migrations.Count)
        {
            Verify();
            Publish($"{path}.format-{format}", draft => Execute("VACUUM INTO $1", Path.GetFullPath(draft)));
            Transact(Migrate, durable: true);
        }

        if (!swept)
        {
            Drafts.Sweep(path);
            swept = true;
        }

        Transact(changes, durable);
        if (durable)
        {
            Checkpoint();
        }
    }

    /// <summary>Walks every page.</summary>
    public override void Verify(long mostBytes = long.MaxValue)
    {
        if (verified || Format == 0 || new FileInfo(path).Length > mostBytes)
        {
            return;
        }

        verified = Query("PRAGMA quick_check(1)", row => row.GetString(0))[0] is var finding && finding == "ok"
            ? true
            : throw Damaged(finding.Split('\n')[^1], null);
    }

    public override void Dispose()
    {
        connection?.Dispose();
        (connection, readOnlySince, format) = (null, null, 0);
    }

    protected override InputException Refuse(string cause, Exception? inner)
    {
        if (connection?.Handle is not null && SqliteFile.HasLog(path))
        {
            SqliteFile.KeepLogOnClosing(connection);
        }

        return base.Refuse(cause, inner);
    }

    /// <summary>Makes a file that is missing under another name first, so that a crash never leaves half of it.</summary>
    private void Publish(string target, Action<string> make)
    {
        string draft = Drafts.NewPath(path);
        try
        {
            if (!File.Exists(target))
            {
                make(draft);
                File.Move(draft, target, overwrite: false);
            }
        }
        catch (IOException) when (File.Exists(target))
        {
            // Another process was quicker.
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private void Create() => Publish(path, draft =>
    {
        using SqliteDatabase fresh = new(path, migrations) { connection = Guard(() => SqliteFile.Create(draft)) };
        fresh.Execute($"PRAGMA application_id = {Schema.ApplicationId}");
        fresh.Transact(fresh.Migrate, durable: true);
        fresh.Execute("PRAGMA journal_mode = WAL");
    });

    private SqliteConnection Connect()
    {
        if (!readOnly && SqliteFile.OpenToWrite(path) is { } writable)
        {
            return writable;
        }

        readOnlySince = SqliteFile.Stamp(path);
        return SqliteFile.OpenToRead(path);
    }

    private int ReadFormat()
    {
        long found = Number("PRAGMA user_version");
        return Number("PRAGMA application_id") != Schema.ApplicationId || found < 1
            ? throw Damaged("it is empty, or not a Knack store", null)
            : found > migrations.Count ? throw Newer(found, migrations.Count) : (int)found;
    }

    private void Migrate()
    {
        for (int done = (int)Number("PRAGMA user_version"); done < migrations.Count; done++)
        {
            Execute(migrations[done]);
            Execute($"PRAGMA user_version = {done + 1}");
        }
    }

    private void Transact(Action changes, bool durable)
    {
        Execute(durable ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
        Execute("BEGIN IMMEDIATE");
        try
        {
            changes();
            Execute("COMMIT");
        }
        finally
        {
            if (raw.sqlite3_get_autocommit(connection!.Handle) == 0)
            {
                Execute("ROLLBACK");
            }
        }
    }

    /// <summary>
    /// Copies the log into the file, so that the file alone is whole. A reader that lingers is waited for once, and not again
    /// after each rollout. A failure here loses nothing, since the log has reached the disk.
    /// </summary>
    private void Checkpoint()
    {
        for (int tried = 1; ; tried++)
        {
            int status = raw.sqlite3_wal_checkpoint_v2(
                connection!.Handle, "main", raw.SQLITE_CHECKPOINT_PASSIVE, out int logged, out int copied);
            bool inTheWay = status == raw.SQLITE_BUSY || (status == raw.SQLITE_OK && copied < logged);
            if (!inTheWay || heldUp || tried == CheckpointTries)
            {
                heldUp = inTheWay;
                return;
            }

            Thread.Sleep(1);
        }
    }

    private T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SqliteException error)
            when (error.SqliteErrorCode is not (raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB or raw.SQLITE_ERROR))
        {
            string advice = error.SqliteErrorCode is raw.SQLITE_FULL or raw.SQLITE_IOERR
                ? "If the disk is full, free some space and start again"
                : "Check that the folder can be written to, and that no other program holds the file";
            throw new IOException(
                $"{path}: The store cannot be used ({Finding(error)}). All finished rollouts are safe. {advice}.", error);
        }
        catch (Exception error) when (error is SqliteException || IsBadValue(error))
        {
            throw Damaged(Finding(error), error);
        }
    }

    private static string Finding(Exception error) =>
        error is SqliteException known ? raw.sqlite3_errstr(known.SqliteErrorCode).utf8_to_string() : error.Message;
}
