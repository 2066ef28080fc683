namespace Knack.Storage;

/// <summary>Where a store is: in a file, or on a PostgreSQL server.</summary>
/// <param name="File">The store's file. With a server there is none, but the names of the side files still begin so.</param>
/// <param name="Server">The server, if there is one.</param>
internal sealed record StoreAddress(string File, PostgresAddress? Server = null)
{
    public const string UsualFile = "knack.db";

    private const int MaxLength = 4096;

    /// <summary>What messages call it. It holds no password.</summary>
    public string Name => Server?.Name ?? File;

    /// <param name="text">A file's path, or a server's address.</param>
    /// <param name="folder">Where a path is taken from, also within an address, and where a server's side files go.</param>
    /// <exception cref="InputException">It is neither.</exception>
    public static StoreAddress Parse(string text, string folder)
    {
        if (text.Length > MaxLength)
        {
            throw new InputException($"A store's path or address has at most {MaxLength} characters.");
        }

        PostgresAddress? server = PostgresAddress.IsMeant(text) ? new(text, folder) : null;
        string file = server is null ? text : UsualFile;
        file = folder is "." ? file : Path.Combine(folder, file);
        return file.Length == 0 || file.Contains('\0', StringComparison.Ordinal) || Directory.Exists(file)
            ? throw new InputException($"A store is a file, such as {UsualFile}, and no folder.", file)
            : new(file, server);
    }

    public Database Connect(bool readOnly) => Server is null
        ? new SqliteDatabase(File, Schema.Migrations, readOnly)
        : new PostgresDatabase(Server, new(File), readOnly);
}
