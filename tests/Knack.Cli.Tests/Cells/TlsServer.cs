using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Knack.Storage;
using Npgsql;

namespace Knack.Cli.Tests.Cells;

/// <summary>
/// A server with a certificate for localhost from an intermediate authority, and a project folder with the client's files. Only
/// the database lax can be reached without TLS, and template1 takes a client's certificate instead of a password.
/// </summary>
public sealed class TlsServer : IDisposable
{
    private readonly Lazy<PostgresServer> server;

    public TlsServer() => server = new(Start);

    internal TempFolder Project { get; } = new();

    internal int Port => server.Value.Port;

    public void Dispose()
    {
        if (server.IsValueCreated)
        {
            server.Value.Dispose();
        }

        Project.Dispose();
    }

    private static X509Certificate2 Issue(string name, X509Certificate2 issuer, bool isAuthority = false)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, critical: true));
        if (issuer is null)
        {
            return request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        }

        using var signed = request.Create(issuer, issuer.NotBefore, issuer.NotAfter, Guid.NewGuid().ToByteArray());
        return signed.CopyWithPrivateKey(key);
    }

    private static string KeyOf(X509Certificate2 certificate) => certificate.GetECDsaPrivateKey().ExportPkcs8PrivateKeyPem();

    private PostgresServer Start()
    {
        var started = StoreKinds.OwnServer();
        using var root = Issue("Root", null, isAuthority: true);
        using var other = Issue("Other", null, isAuthority: true);
        using var middle = Issue("Middle", root, isAuthority: true);
        using var host = Issue("localhost", middle);
        using var client = Issue("knack", root);
        using var stranger = Issue("knack", other);
        using (var admin = PostgresConnector.Open(new(started.NewStore(), Project.Path)))
        using (var create = new NpgsqlCommand("CREATE DATABASE lax", admin))
        {
            create.ExecuteNonQuery();
        }

        started.Stop(crash: false);
        started.WriteFile("server.crt", $"{host.ExportCertificatePem()}\n{middle.ExportCertificatePem()}\n");
        started.WriteFile("server.key", KeyOf(host));
        started.WriteFile("root.crt", root.ExportCertificatePem());
        started.WriteFile("postgresql.auto.conf", "ssl = on\nssl_ca_file = 'root.crt'\n");
        started.WriteFile("pg_hba.conf", """
            host lax all 127.0.0.1/32 scram-sha-256
            hostssl template1 all 127.0.0.1/32 cert
            hostssl all all 127.0.0.1/32 scram-sha-256
            """);
        started.Start();

        WritePrivate("root.crt", root.ExportCertificatePem());
        WritePrivate("other.crt", other.ExportCertificatePem());
        WritePrivate("both.crt", $"{other.ExportCertificatePem()}\n{root.ExportCertificatePem()}\n");
        WritePrivate("client.crt", client.ExportCertificatePem());
        WritePrivate("client.key", KeyOf(client));
        WritePrivate("stranger.crt", stranger.ExportCertificatePem());
        WritePrivate("stranger.key", KeyOf(stranger));
        WritePrivate("prose.txt", "no certificate");
        WritePrivate("passwords", $"*:*:*:knack:{PostgresServer.Password}\n");
        WritePrivate("wary home/.postgresql/root.crt", other.ExportCertificatePem());
        return started;
    }

    /// <summary>psql refuses keys and passwords that others can read.</summary>
    private void WritePrivate(string name, string text)
    {
        var path = Project.Write(name, text);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }
    }
}
