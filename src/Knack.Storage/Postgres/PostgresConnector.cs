using System.Security.Cryptography;
using Npgsql;

namespace Knack.Storage;

/// <summary>Opens a connection, and names the cause if a certificate or a key is in the way.</summary>
internal static class PostgresConnector
{
    /// <exception cref="IOException">A certificate or a key is at fault, so waiting would not help.</exception>
    /// <exception cref="NpgsqlException">The server is gone, or refuses.</exception>
    public static NpgsqlConnection Open(PostgresAddress address)
    {
        ServerCertificateCheck check = new(address.Tls, address.Settings.Host!);
        NpgsqlConnection connection = new(address.Settings.ConnectionString)
        {
            SslClientAuthenticationOptionsCallback = options => options.RemoteCertificateValidationCallback =
                (_, certificate, sent, errors) => check.Accepts(certificate, sent, errors),
        };
        try
        {
            connection.Open();
            return connection;
        }
        catch (Exception error)
        {
            connection.Dispose();
            if (check.Refusal is not null && address.Tls.Encryption == SslMode.Prefer && TryWithoutTls(address) is { } plain)
            {
                return plain;
            }

            if ((check.Refusal ?? FaultOfOwnFiles(address, error)) is (string finding, string advice))
            {
                throw address.Unusable(finding, advice, error);
            }

            throw;
        }
    }

    /// <summary>What psql does next under sslmode=prefer. Null if the server takes only TLS from this client.</summary>
    private static NpgsqlConnection? TryWithoutTls(PostgresAddress address)
    {
        NpgsqlConnectionStringBuilder settings = new(address.Settings.ConnectionString) { SslMode = SslMode.Disable };
        NpgsqlConnection connection = new(settings.ConnectionString);
        try
        {
            connection.Open();
            return connection;
        }
        catch (Exception error)
        {
            connection.Dispose();
            if (error is PostgresException { SqlState: PostgresErrorCodes.InvalidAuthorizationSpecification })
            {
                return null;
            }

            throw;
        }
    }

    /// <summary>Npgsql reads the client's certificate, its key and the password file, and lets their errors through.</summary>
    private static (string Finding, string Advice)? FaultOfOwnFiles(PostgresAddress address, Exception error)
    {
        if (error is FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException)
        {
            return (error.Message, "Check sslcert, sslkey and passfile; in an address, a path starts at the project folder");
        }

        if (error is CryptographicException or ArgumentException { Source: "System.Security.Cryptography" })
        {
            string certificate = address.Settings.SslCertificate ?? "in ~/.postgresql";
            string key = address.Settings.SslKey ?? "in ~/.postgresql";
            return (
                $"the key {key} does not go with the certificate {certificate}: {error.Message}",
                "Give sslcert and sslkey as a pair of PEM files, the key without a passphrase");
        }

        return null;
    }
}
