using Knack.Cli.Tests.Attach;

namespace Knack.Cli.Tests.Pins;

/// <summary>The box's lid sticks after the skill has been learnt.</summary>
public sealed class AlarmTests : IDisposable
{
    private const string Slump = "warning: fill: Its success in use has slumped";
    private const string Runs = "run fill --reset --record --seed 1 --times";

    private const string World = """
        states: [open, closed, filled]
        start: [open, closed]
        behaviours: {lift-lid: {effects: {closed: open}}, drop: {effects: {open: filled}}}
        sensing: {lid: {}}
        checks: {full: filled}
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_recorded_run_prints_the_alarm_once_when_it_is_raised_and_once_while_it_stands(bool pinned)
    {
        await LearnAndBreakAsync(pinned);

        var raising = await KnackAsync($"{Runs} 40");
        var standing = await KnackAsync($"{Runs} 3");

        Assert.Single(raising.Error.Split('\n'), line => line.StartsWith(Slump, StringComparison.Ordinal));
        Assert.Single(standing.Error.Split('\n'), line => line.StartsWith(Slump, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_pin_that_works_raises_nothing()
    {
        await LearnAndBreakAsync(pinned: true);
        folder.Write("world.yaml", World);

        Assert.Equal("", (await KnackAsync($"{Runs} 40")).Exits(0).Error);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Attach_prints_the_alarm_that_its_recorded_runs_raise(bool pinned)
    {
        await LearnAndBreakAsync(pinned);
        using var caller = new Caller(folder, "--project-robot");

        for (var seed = 0; seed < 40; seed++)
        {
            await caller.ResultAsync("run", new { skill = "fill", reset = true, record = true, seed });
        }

        Assert.Contains(Slump, (await caller.CloseAsync()).Error);
    }

    [Fact]
    public async Task Listening_prints_a_pin_s_standing_alarm()
    {
        await LearnAndBreakAsync(pinned: true);
        await KnackAsync($"{Runs} 40");

        var heard = await KnackTool.FinishAsync(KnackTool.Start(folder.Path, "listen", "--reset"), "fill\n");

        Assert.Contains(Slump, heard.Error);
    }

    private Task<ToolResult> KnackAsync(string command) => folder.KnackAsync(command.Split(' '));

    private async Task LearnAndBreakAsync(bool pinned)
    {
        folder.Write("world.yaml", World);
        folder.Write("knack.yaml", """
            robot: {model: world.yaml}
            behaviours: {lift-lid: {}}
            sensing: {lid: {reports: [open, closed, filled]}}
            skills: {fill: {basic: drop, success: full}}
            """);
        (await KnackAsync("play --rollouts 60")).Exits(0);
        if (pinned)
        {
            (await KnackAsync("pin fill")).Exits(0);
        }

        folder.Write("world.yaml", World.Replace("{effects: {closed: open}}", "{}"));
    }
}
