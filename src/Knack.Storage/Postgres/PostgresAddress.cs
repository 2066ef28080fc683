using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;

namespace Knack.Storage;

/// <summary>
/// A store's place in PostgreSQL, written as for psql: <c>postgresql://user@host:port/database?key=value</c>. Since the text may
/// hold a password, no message repeats it or any part that could be one.
/// </summary>
internal sealed partial class PostgresAddress
{
    /// <summary>The keys after the question mark, with the variables that stand in for them. Npgsql reads the others.</summary>
    private static readonly Dictionary<string, string?> Keys = new()
    {
        ["host"] = "PGHOST",
        ["port"] = "PGPORT",
        ["dbname"] = "PGDATABASE",
        ["user"] = "PGUSER",
        ["password"] = null,
        ["passfile"] = null,
        ["sslmode"] = "PGSSLMODE",
        ["sslrootcert"] = "PGSSLROOTCERT",
        ["sslcert"] = "PGSSLCERT",
        ["sslkey"] = "PGSSLKEY",
        ["connect_timeout"] = "PGCONNECT_TIMEOUT",
        ["schema"] = null,
    };

    private static readonly string[] FileKeys = ["passfile", "sslrootcert", "sslcert", "sslkey"];

    private readonly Dictionary<string, string> given = [];

    /// <param name="text">The address.</param>
    /// <param name="folder">Where its paths start. Those in variables start at the current folder, as they do for psql.</param>
    /// <exception cref="InputException">It is no such address.</exception>
    public PostgresAddress(string text, string folder)
    {
        GroupCollection parts = Shape().Match(text) is { Success: true } match ? match.Groups : throw Malformed();
        foreach (string key in Keys.Keys.Where(key => parts[key].Length > 0))
        {
            given[key] = Uri.UnescapeDataString(parts[key].Value);
        }

        foreach (string setting in parts["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] pair = setting.Split('=', 2);
            given[pair[0]] = pair.Length == 2 && Keys.ContainsKey(pair[0])
                ? Uri.UnescapeDataString(pair[1])
                : throw new InputException($"After the '?', the store's address takes only {string.Join(", ", Keys.Keys)}.");
        }

        foreach (string key in FileKeys.Where(given.ContainsKey))
        {
            PlaceFile(key, folder);
        }

        Schema = (this["schema"] ?? "knack") is var schema && PlainName().IsMatch(schema)
            ? schema
            : throw new InputException("The store's schema is named with up to 63 small letters, digits and underscores.");
        Tls = new(ReadSslMode(), this["sslrootcert"]);
        Settings = ReadSettings();
        Name = $"postgresql://{(this["user"] is { } user ? $"{user}@" : "")}{Settings.Host}:{Settings.Port}/{Settings.Database}"
            + (given.ContainsKey("schema") ? $"?schema={Schema}" : "");
    }

    /// <summary>The address without its password.</summary>
    public string Name { get; }

    /// <summary>The schema that holds the tables. It is safe to put between double quotes.</summary>
    public string Schema { get; }

    public NpgsqlConnectionStringBuilder Settings { get; }

    public PostgresTls Tls { get; }

    private string? this[string key] => given.GetValueOrDefault(key)
        ?? (Keys[key] is { } variable && Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value ? value : null);

    /// <summary>
    /// Whether a text is meant for a server, however wrongly it is written. Taken for a file's name, it would appear in messages.
    /// </summary>
    public static bool IsMeant(string text) => Meant().IsMatch(text);

    /// <summary>Hides addresses in a message that repeats what the user typed.</summary>
    public static string Hide(string message, IEnumerable<string> typed) => typed.Where(IsMeant)
        .Aggregate(message, (text, address) => text.Replace(address, "(an address)", StringComparison.Ordinal));

    public IOException Unusable(string finding, string advice, Exception inner) =>
        new($"{Name}: The store cannot be used ({finding.TrimEnd('.')}). {advice}.", inner);

    private static InputException Malformed() => new(
        "The store is neither a file nor an address such as postgresql://user@host:5432/database. "
        + "Signs such as @ / ? within a part are written as %40 %2F %3F. A password is best kept in ~/.pgpass.");

    private void PlaceFile(string key, string folder)
    {
        string path = given[key];
        if (path.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"The store's {key} is the path of a file.");
        }

        if (path.Length == 0)
        {
            given.Remove(key);
        }
        else if (key != "sslrootcert" || path != PostgresTls.SystemRoots)
        {
            given[key] = Path.GetFullPath(path, Path.GetFullPath(folder));
        }
    }

    private SslMode ReadSslMode()
    {
        string wanted = (this["sslmode"] ?? "prefer").Replace("-", "", StringComparison.Ordinal);
        foreach (SslMode mode in Enum.GetValues<SslMode>())
        {
            if (wanted.Equals($"{mode}", StringComparison.OrdinalIgnoreCase))
            {
                return mode;
            }
        }

        throw new InputException("The store's sslmode is disable, allow, prefer, require, verify-ca or verify-full.");
    }

    private NpgsqlConnectionStringBuilder ReadSettings() => new()
    {
        Host = this["host"] ?? (Directory.Exists("/var/run/postgresql") ? "/var/run/postgresql" : "localhost"),
        Port = Whole("port", ushort.MaxValue) ?? 5432,
        Database = this["dbname"],
        Username = this["user"],
        Password = this["password"],
        Passfile = this["passfile"],
        SslMode = Tls.Encryption,
        SslCertificate = this["sslcert"],
        SslKey = this["sslkey"],
        Timeout = Whole("connect_timeout", 600) ?? 10,
        ApplicationName = "knack",

        // A cell's lock lasts as long as its connection, so that must really close.
        Pooling = false,

        // A server that has not answered in time is taken for gone, and is not asked to cancel.
        CommandTimeout = 20,
        CancellationTimeout = -1,

        // Trying it prints a complaint on machines without Kerberos.
        GssEncryptionMode = GssEncryptionMode.Disable,
    };

    private int? Whole(string key, int most) => this[key] is not { } text ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= most
            ? number
            : throw new InputException($"The store's {key} is a whole number from 1 to {most}.");

    [GeneratedRegex("""
        ^postgres(ql)?://
        ((?<user>[^:@/?]*) (:(?<password>[^/?]*))? @)?
        (\[(?<host>[0-9a-fA-F:.]+)\] | (?<host>[^:@/?,;=\s\[]*)) (:(?<port>[0-9]*))?
        (/(?<dbname>[^:@/?;=&]*))?
        (\?(?<query>[^@]*))?\z
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Shape();

    [GeneratedRegex(@"^\s*postgres(ql)?:|://|^[^/\\]{2,}:.*@|(^|[;\s])(host|server|password|dbname)\s*=",
        RegexOptions.IgnoreCase)]
    private static partial Regex Meant();

    [GeneratedRegex(@"^[a-z0-9_]{1,63}\z")]
    private static partial Regex PlainName();
}
