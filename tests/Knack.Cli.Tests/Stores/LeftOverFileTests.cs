using System.Text.Json.Nodes;
using Knack.Projects;

namespace Knack.Cli.Tests;

public sealed class LeftOverFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_next_write_removes_the_drafts_of_a_killed_upgrade_or_creation_and_nothing_else(bool upgrade)
    {
        var released = Path.Combine(Outside.Repository, "tests/Knack.Cli.Tests/Stores/format-1");
        File.Copy(Path.Combine(released, "knack.yaml"), folder["knack.yaml"]);
        if (upgrade)
        {
            File.Copy(Path.Combine(released, "knack.db"), folder["knack.db"]);
        }

        var draft = $"knack.db-new-{Guid.NewGuid():N}";
        Array.ForEach([draft, $"{draft}-journal", "knack.db-new-gripper"], name => folder.Write(name, "half"));
        (await folder.KnackAsync("show")).Exits(0);
        Assert.Equal(3, Directory.GetFiles(folder.Path, "knack.db-new-*").Length);

        using (var store = Project.OpenStore(folder.Path))
        {
            store.Forget("anything");
        }

        Assert.Equal([folder["knack.db-new-gripper"]], Directory.GetFiles(folder.Path, "knack.db-new-*"));
    }

    [Fact]
    public async Task An_unsent_rollout_is_mentioned_while_the_project_names_another_store_and_sent_once_it_is_back()
    {
        using var server = StoreKinds.OwnServer();
        var first = server.NewStore();
        await StrandARolloutAsync(server, first);

        foreach (var other in (string[])[server.NewStore(), "knack.db", "elsewhere.db"])
        {
            UseStore(other);
            foreach (var command in (string[])["show", "check", "history"])
            {
                var warning = (await folder.KnackAsync(command)).Exits(0).Error;
                Assert.Contains("knack.db-unsent-*: 1 finished rollout or recording never reached", warning);
                Assert.Contains($"127.0.0.1:{server.Port}", warning);
                Assert.DoesNotContain(PostgresServer.Password, warning);
            }
        }

        // Release 1.1.0 wrote no address.
        var file = Assert.Single(Directory.GetFiles(folder.Path, "knack.db-unsent-*"));
        var delivery = JsonNode.Parse(File.ReadAllText(file)).AsObject();
        Assert.True(delivery.Remove("Address"));
        File.WriteAllText(file, delivery.ToJsonString());
        Assert.Contains("at a PostgreSQL database", (await folder.KnackAsync("show")).Error);

        UseStore(first);
        var history = (await folder.KnackAsync("history", "--json")).Exits(0);
        Assert.Equal("", history.Error);
        Assert.Equal("success", history.Json[0].GetProperty("outcome").GetString());
    }

    private void UseStore(string store) =>
        folder.Write("knack.yaml", $"store: {store}\nskills: {{grasp: {{basic: lift, success: held}}}}");

    private async Task StrandARolloutAsync(PostgresServer server, string store)
    {
        UseStore(store);
        using var project = Project.Load(folder.Path);
        project.Store.Waiting = new() { Patience = TimeSpan.Zero };
        var robot = new DelegateRobot((_, _) => server.Stop(), null, _ => true, _ => true);
        await Assert.ThrowsAsync<IOException>(() => project.Agent.PlayAsync(robot, new() { Rollouts = 1 }, Token));
        server.Start();
    }
}
