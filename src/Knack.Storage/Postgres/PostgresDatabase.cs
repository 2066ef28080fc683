using System.Data.Common;
using System.Text.RegularExpressions;

namespace Knack.Storage;

/// <summary>
/// A store's tables in a schema of a PostgreSQL database. They are SQLite's, with two more: <c>store</c> holds the format and an
/// identity, and <c>deliveries</c> what has arrived, since a commit whose answer is lost must not be made twice.
/// </summary>
internal sealed partial class PostgresDatabase(PostgresAddress address, Outbox outbox, bool readOnly) : Database
{
    private readonly PostgresLink link = new(address, readOnly);
    private (int Format, Guid Identity) stored;

    public override string Name => address.Name;

    public override bool IsRemote => true;

    public override Guid? Identity => Format > 0 ? stored.Identity : null;

    public override Waiting Waiting { get => link.Waiting; set => link.Waiting = value; }

    public override int Format => (stored.Format == Schema.Migrations.Count ? stored : stored = ReadStore()).Format;

    public override List<T> Query<T>(string sql, Func<DbDataReader, T> read, params object?[] values) => link.Use(session =>
    {
        using DbCommand command = session.Command(sql, values);
        try
        {
            return Rows(command, read);
        }
        catch (Exception error) when (IsBadValue(error))
        {
            throw Damaged(error.Message, error);
        }
    });

    /// <summary>Every write is durable: the server may crash while a cell lives on.</summary>
    public override void Write(Action changes, bool durable = true)
    {
        if (Format < Schema.Migrations.Count)
        {
            Transact(Migrate);
        }

        Transact(changes);
    }

    public override long Keep(Addition addition)
    {
        if (Format < Schema.Migrations.Count)
        {
            Transact(Migrate);
            stored = ReadStore();
        }

        // An import that fails is not kept for later: the user is told, and will repeat it.
        Delivery delivery = new(stored.Identity, Guid.NewGuid(), addition, address.Name);
        bool safe = link.Cell is not null && outbox.TryPut(delivery);
        try
        {
            return Deliver(delivery);
        }
        catch (IOException error) when (safe)
        {
            throw new IOException(
                $"{error.Message} The last {(addition.Rollout is null ? "recording" : "rollout")} is safe in "
                + $"{outbox.PathOf(delivery)}, and the next command in this project sends it.", error);
        }
    }

    public override void Claim(string cell)
    {
        // The store gets its identity before the robot moves.
        Write(() => { });
        link.Lock(cell);
        DeliverWaiting();
    }

    public override void Release() => link.Dispose();

    public override bool IsClaimed(string cell) => link.Use(session => session.IsLocked(cell));

    /// <summary>Reaches the server, and sends what a driver of this folder had to leave behind.</summary>
    public override void Open()
    {
        if (Format == Schema.Migrations.Count && !readOnly)
        {
            try
            {
                DeliverWaiting();
            }
            catch (IOException)
            {
                // This user may only be allowed to read. A driver tries again, and does not go on without.
            }
        }
    }

    public override void Dispose() => link.Dispose();

    [GeneratedRegex(@"\bINTEGER\b|\bBLOB\b| STRICT\b")]
    private static partial Regex SqliteWords();

    private void DeliverWaiting()
    {
        foreach (Delivery delivery in outbox.Waiting().Where(each => Format > 0 && each.Store == stored.Identity))
        {
            Deliver(delivery);
        }
    }

    private long Deliver(Delivery delivery)
    {
        long id = 0;
        Transact(() =>
        {
            if (Query("SELECT rollout FROM deliveries WHERE token = $1", row => row.GetInt64(0), delivery.Token) is [long known])
            {
                id = known;
                return;
            }

            id = delivery.Addition.InsertInto(this);
            Execute("INSERT INTO deliveries VALUES ($1, $2)", delivery.Token, id);
        });
        outbox.Remove(delivery);
        return id;
    }

    private (int Format, Guid Identity) ReadStore()
    {
        List<string> tables =
            Query("SELECT tablename::text FROM pg_tables WHERE schemaname = $1", row => row.GetString(0), address.Schema);
        if (tables.Count == 0)
        {
            return default;
        }

        (int Format, Guid Identity) found = tables.Contains("store") && tables.Contains("deliveries") && Query(
            $"SELECT format, identity FROM \"{address.Schema}\".store", row => (row.GetInt32(0), row.GetGuid(1))) is [var only]
            ? only
            : throw Refuse(
                $"The schema '{address.Schema}' holds other tables than a Knack store's, and was left untouched. "
                + "Name another by adding ?schema=NAME to the address.", null);
        return found.Format > Schema.Migrations.Count ? throw Newer(found.Format, Schema.Migrations.Count) : found;
    }

    private void Migrate()
    {
        int format = ReadStore().Format;
        if (format == 0)
        {
            // Even with IF NOT EXISTS, creating takes a right that the owner of a schema need not have.
            if (Number("SELECT count(*) FROM pg_namespace WHERE nspname = $1", address.Schema) == 0)
            {
                Execute($"CREATE SCHEMA \"{address.Schema}\"");
            }

            Execute("CREATE TABLE store (format INTEGER NOT NULL, identity UUID NOT NULL)");
            Execute("CREATE TABLE deliveries (token UUID PRIMARY KEY, rollout BIGINT NOT NULL)");
            Execute("INSERT INTO store VALUES (0, $1)", Guid.NewGuid());
        }

        foreach (string script in Schema.Migrations.Skip(format))
        {
            Execute(SqliteWords().Replace(
                script, word => word.Value switch { "INTEGER" => "BIGINT", "BLOB" => "BYTEA", _ => "" }));
        }

        Execute("UPDATE store SET format = $1", Schema.Migrations.Count);
    }

    private void Transact(Action changes) => link.Use(session =>
    {
        session.BeginWriting();
        try
        {
            changes();
        }
        catch
        {
            session.Rollback();
            throw;
        }

        session.Commit();
        return true;
    });
}
