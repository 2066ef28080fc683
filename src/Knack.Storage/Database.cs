using System.Text.Json;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Knack.Storage;

/// <summary>
/// One connection to a store's file: creating, vetting and upgrading it, and SQLite's errors in the user's terms.
/// </summary>
internal sealed class Database : IDisposable
{
    private readonly string path;
    private readonly SqliteConnection connection;

    private Database(string path, SqliteOpenMode mode)
    {
        this.path = path;
        connection = new(
            new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(path), Mode = mode, Pooling = false }.ToString());
    }

    /// <summary>Makes the file under another name first, so that a crash never leaves half a store.</summary>
    public static void Create(string path, IReadOnlyList<string> migrations)
    {
        string draft = $"{path}-new-{Guid.NewGuid():N}";
        try
        {
            using (Database database = new(draft, SqliteOpenMode.ReadWriteCreate))
            {
                database.Guard(database.connection.Open);
                database.Execute($"PRAGMA application_id = {Schema.ApplicationId}");
                database.Migrate(migrations);
                database.Execute("PRAGMA journal_mode = WAL");
            }

            File.Move(draft, path, overwrite: false);
        }
        catch (IOException) when (File.Exists(path))
        {
            // Another process was quicker.
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <exception cref="InputException">It is damaged, foreign or of a newer format. It is left untouched.</exception>
    public static Database Open(string path, IReadOnlyList<string> migrations)
    {
        Database database = new(path, SqliteOpenMode.ReadWrite);
        try
        {
            database.Guard(database.connection.Open);
            database.Upgrade(migrations);
            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>Walks every page.</summary>
    public void Verify()
    {
        if (Query("PRAGMA quick_check(1)", row => row.GetString(0)) is not ["ok"] and var findings)
        {
            throw Damaged(findings[0].Split('\n')[^1], null);
        }
    }

    public void Execute(string sql, params object?[] values) => Guard(() =>
    {
        using SqliteCommand command = Command(sql, values);
        command.ExecuteNonQuery();
    });

    /// <summary>Runs SQL whose parameters are named $1, $2 and so on.</summary>
    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        List<T> rows = [];
        Guard(() =>
        {
            using SqliteCommand command = Command(sql, values);
            using SqliteDataReader reader = command.ExecuteReader();
            while (reader.Read())
            {
                rows.Add(read(reader));
            }
        });
        return rows;
    }

    public long Number(string sql) => Query(sql, row => row.GetInt64(0))[0];

    /// <summary>All or nothing. It survives the end of the process; if durable, it has also reached the disk.</summary>
    public void Write(Action changes, bool durable = true)
    {
        Execute(durable ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
        Transact("BEGIN IMMEDIATE", changes);
    }

    /// <summary>Reads from one moment's state, whatever is written meanwhile.</summary>
    public void Read(Action queries) => Transact("BEGIN", queries);

    public InputException Damaged(string finding, Exception? inner) => Refuse(
        $"The store is damaged ({finding.TrimEnd('.')}), and was left untouched. "
        + "Restore it from a backup, or move it away to start afresh.", inner);

    public void Dispose() => connection.Dispose();

    private void Transact(string begin, Action work)
    {
        Execute(begin);
        try
        {
            work();
            Execute("COMMIT");
        }
        finally
        {
            if (raw.sqlite3_get_autocommit(connection.Handle) == 0)
            {
                Execute("ROLLBACK");
            }
        }
    }

    private void Upgrade(IReadOnlyList<string> migrations)
    {
        long format = Number("PRAGMA user_version");
        if (Number("PRAGMA application_id") != Schema.ApplicationId || format < 1)
        {
            throw Damaged("it is empty, or not a Knack store", null);
        }

        if (format > migrations.Count)
        {
            throw Refuse(
                $"The store has format {format}, which is newer than this Knack's {migrations.Count}. "
                + "It was left untouched; update Knack.", null);
        }

        if (format < migrations.Count)
        {
            Verify();
            if ($"{path}.format-{format}" is var backup && !File.Exists(backup))
            {
                Execute("VACUUM INTO $1", Path.GetFullPath(backup));
            }

            Migrate(migrations);
        }
    }

    private void Migrate(IReadOnlyList<string> migrations) => Write(() =>
    {
        foreach (string script in migrations.Skip((int)Number("PRAGMA user_version")))
        {
            Execute(script);
        }

        Execute($"PRAGMA user_version = {migrations.Count}");
    });

    private InputException Refuse(string cause, Exception? inner)
    {
        // Closing would otherwise copy what a crash left in the log into the file.
        if (connection.Handle is { } handle && new FileInfo($"{path}-wal") is { Exists: true, Length: > 0 })
        {
            raw.sqlite3_db_config(handle, raw.SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, out _);
        }

        return new(cause, path, inner: inner);
    }

    private SqliteCommand Command(string sql, object?[] values)
    {
        SqliteCommand command = new(sql, connection);
        for (int i = 0; i < values.Length; i++)
        {
            command.Parameters.AddWithValue($"${i + 1}", values[i] ?? DBNull.Value);
        }

        return command;
    }

    private void Guard(Action work)
    {
        try
        {
            work();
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
        catch (Exception error) when (error is SqliteException or JsonException or InvalidDataException
            or InvalidOperationException or FormatException or ArgumentException or EndOfStreamException or OverflowException)
        {
            throw Damaged(Finding(error), error);
        }
    }

    private static string Finding(Exception error) =>
        error is SqliteException known ? raw.sqlite3_errstr(known.SqliteErrorCode).utf8_to_string() : error.Message;
}
