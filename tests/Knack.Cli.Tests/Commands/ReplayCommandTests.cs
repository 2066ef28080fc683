using System.Xml.Linq;

namespace Knack.Cli.Tests;

public sealed class ReplayCommandTests : IDisposable
{
    private readonly TempFolder project = new();

    public void Dispose() => project.Dispose();

    [Fact]
    public async Task A_stored_rollout_is_drawn_to_a_file_or_to_standard_output()
    {
        await PlayAsync("tabletop", "shelf-alignment");

        ToolResult written = (await project.KnackAsync("replay", "1", "--json")).Exits(0);
        ToolResult printed = (await project.KnackAsync("replay", "1", "--out", "-")).Exits(0);
        (await project.KnackAsync("replay", "1", "--out", project["new folder/first.svg"])).Exits(0);

        Assert.Equal(project["rollout-1.svg"], written.Json.GetProperty("file").GetString());
        Assert.Equal("svg", XElement.Parse(printed.Out).Name.LocalName);
        Assert.Equal(printed.Out.Trim(), File.ReadAllText(project["rollout-1.svg"]).Trim());
        Assert.True(File.Exists(project["new folder/first.svg"]));
    }

    [Fact]
    public async Task Neither_a_missing_rollout_nor_a_slip_in_the_file_name_does_harm()
    {
        await PlayAsync("tabletop", "shelf-alignment");

        Assert.Matches("no rollout 2", (await project.KnackAsync("replay", "2")).Exits(2).Error);
        Assert.Matches("no drawing", (await project.KnackAsync("replay", "1", "--out", project["knack.db"])).Exits(2).Error);
        Assert.Equal(1, (await project.KnackAsync("history", "--json")).Exits(0).Json.GetArrayLength());
    }

    [Fact]
    public async Task Another_robots_rollout_has_no_replay()
    {
        await PlayAsync("model", "book-grasping");

        Assert.Matches("only the simulated tabletop", (await project.KnackAsync("replay", "1")).Exits(2).Error);
    }

    private async Task PlayAsync(string template, string skill)
    {
        (await project.KnackAsync("init", template)).Exits(0);
        await project.KnackAsync("play", skill, "--rollouts", "1");
    }
}
