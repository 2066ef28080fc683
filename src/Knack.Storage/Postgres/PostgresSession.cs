using System.Buffers.Binary;
using System.Data;
using System.Data.Common;
using System.Security.Cryptography;
using System.Text;
using Npgsql;

namespace Knack.Storage;

/// <summary>One connection, with the locks that it holds. The server frees them however the connection ends.</summary>
internal sealed class PostgresSession : IDisposable
{
    private readonly NpgsqlConnection connection;
    private readonly string schema;

    public PostgresSession(PostgresAddress address, bool readOnly)
    {
        schema = address.Schema;
        connection = PostgresConnector.Open(address);
        try
        {
            // Knack has time limits of its own. The server's would end a writer that waits its turn, or free the lock of a cell
            // whose robot is busy. Older servers lack some of these settings.
            Execute("""
                SET statement_timeout = 0;
                SELECT set_config(name, '0', false) FROM unnest('{lock_timeout,idle_session_timeout,transaction_timeout}'::text[])
                    AS name WHERE current_setting(name, true) IS NOT NULL
                """);

            // The server drops a machine that has been silent for 14 s, and a writer that stalls while others wait for it.
            Execute($"""
                SET search_path = "{schema}";
                SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 3; SET tcp_keepalives_count = 3;
                SET idle_in_transaction_session_timeout = '10s';
                SET default_transaction_isolation = 'read committed';
                SET synchronous_commit = on;
                {(readOnly ? "SET default_transaction_read_only = on" : "")}
                """);
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    public DbCommand Command(string sql, params object?[] values)
    {
        NpgsqlCommand command = new(sql, connection);
        foreach (object? value in values)
        {
            command.Parameters.Add(new() { Value = value is string text ? Storable(text) : value ?? DBNull.Value });
        }

        return command;
    }

    /// <summary>Begins a transaction once no other writer of this store has one, so that ids appear in their order.</summary>
    public void BeginWriting() => Execute(FormattableString.Invariant($"BEGIN; SELECT pg_advisory_xact_lock({Key("writer")})"));

    public void Commit() => Execute("COMMIT");

    /// <summary>A connection that has broken has no transaction left to undo.</summary>
    public void Rollback()
    {
        if (connection.State == ConnectionState.Open)
        {
            Execute("ROLLBACK");
        }
    }

    public bool TryLock(string cell) => Execute("SELECT pg_try_advisory_lock($1)", Key($"cell {cell}")) is true;

    public bool IsLocked(string cell) => Execute(
        """
        SELECT EXISTS (SELECT FROM pg_locks JOIN pg_database ON pg_database.oid = pg_locks.database
            WHERE datname = current_database() AND locktype = 'advisory' AND objsubid = 1
                AND (classid::bigint << 32 | objid::bigint) = $1)
        """,
        Key($"cell {cell}")) is true;

    public void Dispose() => connection.Dispose();

    /// <summary>PostgreSQL's text cannot hold a NUL or half a surrogate pair, which a robot's message might.</summary>
    private static string Storable(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\0', '\uFFFD');

    /// <summary>Advisory locks are named by numbers that the whole database shares.</summary>
    private long Key(string name) =>
        BinaryPrimitives.ReadInt64BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes($"knack {schema} {name}"))) & long.MaxValue;

    private object? Execute(string sql, params object?[] values)
    {
        using DbCommand command = Command(sql, values);
        return command.ExecuteScalar();
    }
}
