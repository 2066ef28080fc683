using System.Diagnostics;

namespace Knack.Cli.Tests.Cells;

/// <summary>psql starts in the project folder and Knack outside it, so they agree only if paths start at the project.</summary>
public sealed class TlsTests(TlsServer server) : IClassFixture<TlsServer>
{
    private const string Login = "/template1?sslmode=require&";

    [Theory]
    [InlineData("localhost/postgres?sslmode=require", null)]
    [InlineData("localhost/postgres?sslmode=allow", null)]
    [InlineData("localhost/postgres?sslmode=prefer&sslrootcert=missing.crt", null)]
    [InlineData("localhost/postgres?sslmode=require&sslrootcert=root.crt", null)]
    [InlineData("localhost/postgres?sslmode=require&sslrootcert=", null)]
    [InlineData("localhost/postgres?sslmode=verify-full&sslrootcert=both.crt", null)]
    [InlineData("127.0.0.1/postgres?sslmode=verify-ca&sslrootcert=root.crt", null)]
    [InlineData($"localhost{Login}sslcert=client.crt&sslkey=client.key", null)]
    [InlineData("localhost/lax?sslmode=prefer&sslrootcert=other.crt", null)]
    [InlineData("localhost/lax?sslmode=require&sslrootcert=other.crt", "no authority in")]
    [InlineData("localhost/postgres?sslmode=disable", "no encryption")]
    [InlineData("localhost/postgres?sslmode=allow&sslrootcert=other.crt", "issued by 'CN=Middle'")]
    [InlineData("localhost/postgres?sslmode=prefer&sslrootcert=other.crt", "issued by 'CN=Middle'")]
    [InlineData("localhost/postgres?sslmode=require&sslrootcert=other.crt", "no authority in")]
    [InlineData("localhost/postgres?sslmode=require&sslrootcert=prose.txt", "prose.txt cannot be read")]
    [InlineData("localhost/postgres?sslmode=verify-ca&sslrootcert=missing.crt", "missing.crt does not exist")]
    [InlineData("localhost/postgres?sslmode=verify-ca", "that this system trusts")]
    [InlineData("localhost/postgres?sslmode=verify-full&sslrootcert=system", "that this system trusts")]
    [InlineData("127.0.0.1/postgres?sslmode=verify-full&sslrootcert=root.crt", "for 'localhost', and not for '127.0.0.1'")]
    [InlineData($"localhost{Login}", "requires a valid client certificate")]
    [InlineData($"localhost{Login}sslcert=client.crt&sslkey=stranger.key", "stranger.key does not go with")]
    [InlineData($"localhost{Login}sslcert=client.crt&sslkey=prose.txt", "prose.txt does not go with")]
    [InlineData($"localhost{Login}sslcert=client.crt&sslkey=missing.key", "missing.key")]
    [InlineData($"localhost{Login}sslcert=client.crt", "client.crt")]
    [InlineData($"localhost{Login}sslcert=stranger.crt&sslkey=stranger.key", "sslcert")]
    [InlineData("localhost/postgres?sslmode=require", "no authority in", "PGSSLROOTCERT=PROJECT/other.crt")]
    [InlineData("localhost/postgres?sslmode=require", "root.crt", "HOME=PROJECT/wary home")]
    public async Task Knack_connects_where_psql_does_and_otherwise_names_the_cause(
        string place, string? cause, string variable = "A=")
    {
        var (knack, psql) = await ConnectBothAsync(place, variable);

        psql.Exits(cause is null ? 0 : 2);
        knack.Exits(cause is null ? 0 : 2);
        Assert.Contains(cause ?? "", knack.Error);
    }

    [Fact]
    public async Task Unlike_psql_it_does_not_skip_the_check_when_a_named_root_certificate_is_missing()
    {
        var (knack, psql) = await ConnectBothAsync("localhost/postgres?sslmode=require&sslrootcert=missing.crt", "A=");

        psql.Exits(0);
        Assert.Contains("missing.crt does not exist", knack.Exits(2).Error);
    }

    private async Task<(ToolResult Knack, ToolResult Psql)> ConnectBothAsync(string place, string variable)
    {
        var folder = server.Project.Path;
        var address = $"postgresql://knack@{place.Insert(place.IndexOf('/'), $":{server.Port}").TrimEnd('&')}&passfile=passwords";
        server.Project.Write("knack.yaml", $"store: {address}");
        string[] variables = [$"HOME={folder}", variable.Replace("PROJECT", folder)];
        var psql = new ProcessStartInfo("env", [.. variables, $"{PostgresServer.Programs}/psql", "-Xw", "-c", "", address])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        return (
            await KnackTool.FinishAsync(KnackTool.StartThrough(["env", .. variables], "/", "history", "--project", folder)),
            await KnackTool.FinishAsync(Process.Start(psql)));
    }
}
