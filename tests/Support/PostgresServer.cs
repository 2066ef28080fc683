using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Knack.Testing;

/// <summary>A PostgreSQL server on loopback, which asks for a password. It ends with this process at the latest.</summary>
internal sealed class PostgresServer : IDisposable
{
    public const string Password = "hush-Kx7";

    /// <summary>Stops the server with the signal that it reads. At the end of its input, it also removes the data.</summary>
    private const string Supervisor = """
        "$@" & exec 2> /dev/null; read signal; kill -"${signal:-QUIT}" $!; wait; [ -n "$signal" ] || rm -rf "$PGDATA"
        """;

    private static readonly Lazy<PostgresServer> Common = new(() => new());

    private readonly string data = Path.Combine(Path.GetTempPath(), $"knack-postgres-{Guid.NewGuid():N}");
    private readonly bool flushing;
    private Process? supervisor;
    private int stores;

    /// <param name="flushing">Whether commits wait for the disk. Only a crash of the machine, or a clock, can tell.</param>
    public PostgresServer(bool flushing = false)
    {
        this.flushing = flushing;
        using Process made = Run(
            "-c",
            $"f=$(mktemp); echo {Password} > $f; {Programs}/initdb -N -U knack -A scram-sha-256 -E UTF8 --pwfile $f; rm $f");
        made.StandardOutput.ReadToEnd();
        made.WaitForExit();
        Start();
    }

    /// <summary>The folder of Debian's newest PostgreSQL, or null.</summary>
    public static string? Programs { get; } = Directory.Exists("/usr/lib/postgresql")
        ? Directory.GetDirectories("/usr/lib/postgresql").Select(version => $"{version}/bin")
            .Where(folder => File.Exists($"{folder}/initdb")).Max(StringComparer.Ordinal)
        : null;

    /// <summary>One for all who leave it running.</summary>
    public static PostgresServer Shared => Common.Value;

    public int Port { get; } = FreePort();

    /// <summary>The address of a store that nobody has used.</summary>
    public string NewStore() =>
        $"postgresql://knack:{Password}@127.0.0.1:{Port}/postgres?schema=store_{Interlocked.Increment(ref stores)}";

    public void Start()
    {
        supervisor = Run(
            "-c", Supervisor, "sh", $"{Programs}/postgres", "-h", "127.0.0.1", "-p", $"{Port}", "-k", "", "-N", "300",
            "-c", $"fsync={flushing}");
        for (string log = ""; !log.Contains("ready to accept connections", StringComparison.Ordinal);)
        {
            log += supervisor.StandardError.ReadLine() ?? throw new InvalidOperationException($"PostgreSQL did not start: {log}");
        }

        _ = supervisor.StandardError.BaseStream.CopyToAsync(Stream.Null);
    }

    /// <summary>Puts a file into the data folder, as only the server's user may read it. It counts from the next start.</summary>
    public void WriteFile(string name, string text)
    {
        using Process writer = Run("-c", "umask 077; cat > \"$PGDATA/$0\"", name);
        writer.StandardInput.Write(text);
        writer.StandardInput.Close();
        writer.WaitForExit();
    }

    /// <summary>Ends every connection. After a crash, the server recovers from its log when it starts.</summary>
    public void Stop(bool crash = true) => End(crash ? "QUIT" : "INT");

    public void Dispose()
    {
        End("QUIT");
        Directory.Delete(data, recursive: true);
    }

    /// <summary>Below the ports that the system hands out by itself, so that nobody gets it while the server is down.</summary>
    private static int FreePort()
    {
        while (true)
        {
            using Socket probe = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                probe.Bind(new IPEndPoint(IPAddress.Loopback, Random.Shared.Next(20_000, 32_000)));
                return ((IPEndPoint)probe.LocalEndPoint!).Port;
            }
            catch (SocketException)
            {
                // It is in use.
            }
        }
    }

    private void End(string signal)
    {
        supervisor?.StandardInput.WriteLine(signal);
        supervisor?.WaitForExit();
        supervisor?.Dispose();
        supervisor = null;
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private Process Run(params string[] arguments) => Process.Start(new ProcessStartInfo("/bin/sh", arguments)
    {
        UserName = Environment.IsPrivilegedProcess ? "nobody" : "",
        WorkingDirectory = "/",
        Environment = { ["PGDATA"] = data, ["LC_ALL"] = "C" },
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    })!;
}
