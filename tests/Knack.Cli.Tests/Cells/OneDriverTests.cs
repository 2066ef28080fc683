using Knack.Cli.Tests.Attach;
using Knack.Cli.Tests.Survival;
using Knack.Projects;

namespace Knack.Cli.Tests.Cells;

public sealed class OneDriverTests : IDisposable
{
    private const string Refusal = "already driving this project's robot";

    private readonly TempFolder folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(StoreKinds.All), MemberType = typeof(StoreKinds))]
    public async Task No_other_name_starts_a_robot_that_is_being_driven_until_its_driver_is_killed(string kind)
    {
        using var night = new Night(more: $"store: \"{StoreKinds.New(kind)}\"") { Misdeed = "wait_for_file('never')" };
        var first = night.Start("play --rollouts 9 --cell left");
        await night.NotedAsync("waiting");

        foreach (var command in (string[])["play --cell Left", "run placement --basic-only --cell right", "collect --cell x"])
        {
            Assert.Contains(Refusal, (await night.RunAsync(command)).Exits(2).Error);
            Assert.Empty(night.Diary);
        }

        first.Kill();
        await first.WaitForExitAsync(Token);
        (await night.RunAsync("play --rollouts 1 --cell right")).Exits(0);
    }

    [Theory]
    [InlineData("model")]
    [InlineData("tabletop")]
    [InlineData("python")]
    public async Task A_caller_that_brings_the_robot_keeps_other_names_from_any_kind_that_the_file_names(string template)
    {
        (await folder.KnackAsync("init", template)).Exits(0);
        using var caller = new Caller(folder, "--cell", "left");
        caller.Request("play");
        await caller.NextAsync();

        Assert.Contains(Refusal, (await folder.KnackAsync("play", "--rollouts", "1", "--cell", "right")).Exits(2).Error);
    }

    [Fact]
    public async Task Another_store_or_another_path_to_the_folder_makes_no_second_robot()
    {
        (await folder.KnackAsync("init", "model")).Exits(0);
        using var first = Project.Load(folder.Path);
        first.Join(null, Token);
        File.AppendAllText(folder["knack.yaml"], "store: other.db\n");
        using var elsewhere = new TempFolder();
        Directory.CreateSymbolicLink(elsewhere["link"], folder.Path);
        using var second = Project.Load(elsewhere["link"]);

        Assert.Contains(Refusal, Assert.Throws<InputException>(() => second.Join(null, Token)).Message);
    }

    [Fact]
    public async Task A_program_that_passes_its_own_robot_to_the_project_s_agent_is_kept_out_too()
    {
        (await folder.KnackAsync("init", "python")).Exits(0);
        using var left = Project.Load(folder.Path);
        using var right = Project.Load(folder.Path);
        left.Cell = "left";
        right.Cell = "right";
        left.Join(null, Token);

        var refusal = await Assert.ThrowsAsync<InputException>(
            () => right.Agent.PlayAsync(new DelegateRobot(null, null, null, null), null, Token));

        Assert.Contains(Refusal, refusal.Message);
    }
}
