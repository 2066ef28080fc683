using System.Diagnostics;
using System.Net.Sockets;
using Npgsql;

namespace Knack.Storage;

/// <summary>
/// Keeps a session with a server that may go away. Work that loses it is done again in a new one, which first takes the
/// cell's lock back. A driver waits for the server to return; anyone else tries once more.
/// </summary>
internal sealed class PostgresLink(PostgresAddress address, bool readOnly) : IDisposable
{
    private const string StalledWriterDropped = "25P03";

    /// <summary>A server frees the lock of a process that has just ended a moment later.</summary>
    private static readonly TimeSpan LockGrace = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private static readonly string[] TlsWords = ["SSL", "certificate", "encryption"];

    private PostgresSession? session;
    private bool working;

    /// <summary>The cell whose lock is held, if any.</summary>
    public string? Cell { get; private set; }

    public Waiting Waiting { get; set; } = new();

    /// <exception cref="InputException">Another has the lock.</exception>
    public void Lock(string cell)
    {
        for (Stopwatch waited = Stopwatch.StartNew(); !Use(open => open.TryLock(cell)); Thread.Sleep(Pause))
        {
            if (waited.Elapsed > LockGrace)
            {
                throw DriverLock.Taken(cell, address.Name);
            }
        }

        Cell = cell;
    }

    /// <summary>Does work, which must bear being done again. Work within other work is done again only with that.</summary>
    /// <exception cref="IOException">The server is gone, or refuses.</exception>
    public T Use<T>(Func<PostgresSession, T> work)
    {
        if (working)
        {
            return work(session!);
        }

        Stopwatch? away = null;
        for (int tried = 1; ; tried++)
        {
            bool fresh = session is null;
            try
            {
                working = true;
                T result = work(session ??= Connect());
                if (tried > 2)
                {
                    Waiting.Tell?.Invoke($"{address.Name}: The database is back.");
                }

                return result;
            }
            catch (Exception error) when (error is NpgsqlException or SocketException or TimeoutException)
            {
                Drop();
                away ??= Stopwatch.StartNew();
                bool waits = Cell is not null && away.Elapsed < Waiting.Patience && !Waiting.Cancellation.IsCancellationRequested;
                if (!MayPass(error) || (fresh && !waits))
                {
                    throw Unusable(error);
                }

                if (tried == 2)
                {
                    Waiting.Tell?.Invoke($"{address.Name}: The database has gone away, so nothing further starts. "
                        + $"Waiting up to {Waiting.Patience.TotalSeconds:0} s for it.");
                }

                Thread.Sleep(fresh ? Pause : TimeSpan.Zero);
            }
            finally
            {
                working = false;
            }
        }
    }

    public void Dispose()
    {
        Drop();
        Cell = null;
    }

    private static bool MayPass(Exception error) => error
        is not NpgsqlException
        or NpgsqlException { IsTransient: true }
        or PostgresException { SqlState: StalledWriterDropped or PostgresErrorCodes.QueryCanceled };

    private static string Finding(Exception error) => error switch
    {
        PostgresException refusal => refusal.MessageText,
        { InnerException: SocketException cause } => cause.Message,
        { InnerException: TimeoutException } => "it does not answer",
        { InnerException: not null } => $"{error.Message.TrimEnd('.')}: {error.GetBaseException().Message}",
        _ => error.Message,
    };

    private void Drop()
    {
        session?.Dispose();
        session = null;
    }

    private PostgresSession Connect()
    {
        session = new(address, readOnly);

        // The server may not have noticed yet that the last session is dead, so this is worth waiting out too.
        return Cell is null || session.TryLock(Cell)
            ? session
            : throw new TimeoutException("another Knack has taken this cell's lock since the connection was lost");
    }

    private IOException Unusable(Exception error)
    {
        string finding = Finding(error);
        string advice = error switch
        {
            PostgresException { SqlState: PostgresErrorCodes.InvalidCatalogName } => "Make it with createdb",
            _ when finding.Contains("password", StringComparison.Ordinal) =>
                "Check the user, and give the password in ~/.pgpass or PGPASSWORD",
            PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege } =>
                $"Let the user own the database, or the schema '{address.Schema}'",

            // Under TLS 1.3, a server that distrusts the client's certificate hangs up after the handshake.
            { InnerException: IOException } when address.Settings.SslCertificate is not null =>
                "If the server is up, it has refused the certificate of sslcert; its log says why",
            _ when TlsWords.Any(word => finding.Contains(word, StringComparison.Ordinal)) =>
                "Check sslmode, sslcert and sslkey against the server's TLS settings and its pg_hba.conf",
            _ => "Check the server and the address, and start again",
        };
        return address.Unusable(finding, advice, error);
    }
}
