using Knack.Storage;
using Npgsql;

namespace Knack.Cli.Tests.Cells;

public sealed class ServerLimitTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_server_s_time_limits_do_not_apply_to_a_cell_s_session()
    {
        using var server = StoreKinds.OwnServer();
        var address = StoreAddress.Parse(server.NewStore(), folder.Path).Server;
        string[] limits = ["statement_timeout", "lock_timeout", "idle_session_timeout"];
        using var admin = Connect(address);
        Array.ForEach(limits, limit => Execute(admin, $"ALTER ROLE knack SET {limit} = '7min'"));

        using var session = new PostgresSession(address, readOnly: false);
        using var plain = Connect(address);

        Assert.All(limits, limit => Assert.Equal("7min", Execute(plain, $"SHOW {limit}")));
        Assert.All(limits, limit => Assert.Equal("0", session.Command($"SHOW {limit}").ExecuteScalar()));
    }

    [Fact]
    public async Task A_write_that_the_server_cancels_is_made_again()
    {
        var address = StoreAddress.Parse(StoreKinds.New("postgresql"), folder.Path);
        using var store = Store.Open(address);
        store.Claim("left", TestContext.Current.CancellationToken);
        using var admin = Connect(address.Server);
        Execute(admin, $"BEGIN; LOCK TABLE {address.Server.Schema}.pins");
        var writing = Task.Run(() => store.SavePin("grasp", [7]), TestContext.Current.CancellationToken);
        var cancel = "SELECT pg_cancel_backend(pid) FROM pg_locks "
            + $"WHERE relation = '{address.Server.Schema}.pins'::regclass AND NOT granted";

        // The second cancellation finds the second try waiting.
        await Eventually.TrueAsync(() => Execute(admin, cancel) is true);
        await Eventually.TrueAsync(() => writing.IsCompleted || Execute(admin, cancel) is true);
        Execute(admin, "ROLLBACK");

        await writing;
        Assert.Equal([7], store.PinOf("grasp"));
    }

    private static NpgsqlConnection Connect(PostgresAddress address) => PostgresConnector.Open(address);

    private static object Execute(NpgsqlConnection connection, string sql)
    {
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
