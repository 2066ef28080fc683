using System.Data.Common;
using System.Text.Json;

namespace Knack.Storage;

/// <summary>
/// Where a store's tables are kept. It takes the SQL that SQLite and PostgreSQL have in common, with parameters named $1, $2 and
/// so on, and gives errors in the user's terms.
/// </summary>
internal abstract class Database : IDisposable
{
    /// <summary>What messages call it. It holds no password.</summary>
    public abstract string Name { get; }

    /// <summary>The format of the tables, or 0 while there are none.</summary>
    /// <exception cref="InputException">It is foreign or of a newer format. It is left untouched.</exception>
    public abstract int Format { get; }

    /// <summary>Whether drivers in other folders, whom no lock on a file keeps out, may write to it.</summary>
    public virtual bool IsRemote => false;

    /// <summary>What tells a server's store from any other. Null for a file, and until the first write.</summary>
    public virtual Guid? Identity => null;

    public virtual Waiting Waiting { get; set; } = new();

    /// <summary>Finds out whether it can be used, in a time that does not grow with the history.</summary>
    public abstract void Open();

    public abstract List<T> Query<T>(string sql, Func<DbDataReader, T> read, params object?[] values);

    /// <summary>Runs a query on tables that came with a format. In an older store, it finds nothing.</summary>
    public List<T> QuerySince<T>(int format, string sql, Func<DbDataReader, T> read, params object?[] values) =>
        Format < format ? [] : Query(sql, read, values);

    public void Execute(string sql, params object?[] values) => Query(sql, _ => 0, values);

    public long Number(string sql, params object?[] values) => Query(sql, row => row.GetInt64(0), values)[0];

    /// <summary>Adds a row with the next id. Within <see cref="Write"/>, ids have no gaps and appear in their order.</summary>
    public void Append(string table, string columns, params object?[] values) => Execute(
        $"INSERT INTO {table} (id, {columns}) VALUES ({LastId(table)} + 1, {Parameters(values.Length)})", values);

    /// <summary>
    /// Makes changes, all or none and one writer at a time, after creating or upgrading the tables if need be. They survive the
    /// end of the process; if durable, they have also reached the disk.
    /// </summary>
    public abstract void Write(Action changes, bool durable = true);

    /// <summary>Stores what a robot's time was spent on, exactly once.</summary>
    /// <returns>The rollout's number, if there is a rollout.</returns>
    public virtual long Keep(Addition addition)
    {
        long id = 0;
        Write(() => id = addition.InsertInto(this));
        return id;
    }

    /// <summary>Keeps the drivers of other folders from a cell, until <see cref="Release"/>.</summary>
    /// <exception cref="InputException">One of them has it.</exception>
    public virtual void Claim(string cell)
    {
    }

    public virtual void Release()
    {
    }

    /// <summary>Whether a driver in any folder has claimed a cell.</summary>
    public virtual bool IsClaimed(string cell) => false;

    /// <summary>Looks for damage, unless that has been done or there are more bytes to go through than given.</summary>
    public virtual void Verify(long mostBytes = long.MaxValue)
    {
    }

    public InputException Damaged(string finding, Exception? inner) => Refuse(
        $"The store is damaged ({finding.TrimEnd('.')}), and was left untouched. "
        + "Restore it from a backup, or move it away to start afresh.", inner);

    /// <summary>Closes the connection. Any further use makes a new one.</summary>
    public abstract void Dispose();

    /// <summary>The SQL for a table's highest id, or 0.</summary>
    public static string LastId(string table) => $"(SELECT coalesce(max(id), 0) FROM {table})";

    public static string Parameters(int count) => string.Join(", ", Enumerable.Range(1, count).Select(number => $"${number}"));

    /// <summary>Whether an error came from decoding a value that no Knack wrote.</summary>
    protected static bool IsBadValue(Exception error) => error is JsonException or InvalidDataException or InvalidCastException
        or InvalidOperationException or FormatException or ArgumentException or EndOfStreamException or OverflowException;

    protected static List<T> Rows<T>(DbCommand command, Func<DbDataReader, T> read)
    {
        List<T> rows = [];
        using DbDataReader reader = command.ExecuteReader();
        do
        {
            while (reader.Read())
            {
                rows.Add(read(reader));
            }
        }
        while (reader.NextResult());
        return rows;
    }

    protected InputException Newer(long format, int known) => Refuse(
        $"The store has format {format}, which is newer than this Knack's {known}. It was left untouched; update Knack.", null);

    protected virtual InputException Refuse(string cause, Exception? inner) => new(cause, Name, inner: inner);
}
