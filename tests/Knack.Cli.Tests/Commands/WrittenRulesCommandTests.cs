namespace Knack.Cli.Tests;

public sealed class WrittenRulesCommandTests : IDisposable
{
    private const string Project = """
        robot: {model: world.yaml}
        behaviours: {lift-lid: {}}
        sensing: {lid: {reports: [open, closed]}}
        skills:
          fill: {basic: drop, success: full, rules: fill.rules}
          uncover: {basic: void, success: open, behaviours: [lift-lid]}
        """;

    private readonly TempFolder folder = new();

    public WrittenRulesCommandTests()
    {
        folder.Write("world.yaml", """
            states: [open, closed, filled]
            start: [open, closed]
            behaviours: {lift-lid: {effects: {closed: open, open: closed}}, drop: {effects: {open: filled}}}
            sensing: {lid: {}}
            checks: {full: filled, open: open}
            """);
        folder.Write("knack.yaml", Project);
        folder.Write("fill.rules", "If lid reads closed: lift-lid, drop\nOtherwise: drop\n");
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("check")]
    [InlineData("play")]
    public async Task A_mistake_is_named_with_its_file_line_and_column_before_any_move(string command)
    {
        folder.Write("fill.rules", "# Mine\nIf lid reads shut: lift-lid, drop\n");

        var result = await RunAsync(command);

        Assert.NotEqual(0, result.Status);
        Assert.Contains("fill.rules:2: Column 14: 'shut' is no state of 'lid'", result.Error);
        Assert.DoesNotContain("rollout", result.Out);
    }

    [Theory]
    [InlineData("run fill --reset")]
    [InlineData("pin fill")]
    [InlineData("export fill --format rules")]
    public async Task Rules_that_were_never_played_can_be_used_with_a_warning(string command) =>
        Assert.Contains("'fill' is not well-trained", (await RunAsync(command)).Exits(0).Error);

    [Fact]
    public async Task Show_prints_the_rules_and_what_was_changed_and_its_lines_can_be_pasted_in()
    {
        folder.Write("fill.rules", "If lid reads closed: drop\nOtherwise: drop\n");
        (await RunAsync("play fill")).Exits(0);

        var shown = (await RunAsync("show fill")).Exits(0).Out;
        var json = (await RunAsync("show fill --json")).Json.GetProperty("skills")[0];
        folder.Write("fill.rules", string.Join('\n', shown.Split('\n').Where(line => line.Contains("drop."))));
        var pasted = (await RunAsync("show fill")).Exits(0).Out;

        Assert.Contains("  1. If lid reads closed: lift-lid, drop.", shown);
        Assert.StartsWith("Rule 1: its steps were \"drop\".", json.GetProperty("ruleChanges")[1].GetString());
        Assert.StartsWith("fill: well-trained", pasted);
        Assert.Contains("The rules of fill.rules stand as written", pasted);
    }

    [Fact]
    public async Task Rules_that_call_a_skill_wait_for_it_and_play_learns_that_one_first()
    {
        folder.Write("fill.rules", "uncover, drop");

        var check = (await RunAsync("check")).Exits(0);
        var played = (await RunAsync("play --json")).Exits(0).Json.GetProperty("skills")[0];

        Assert.Contains("call 'uncover', which is not well-trained", check.Error);
        Assert.Equal("1. Always: uncover, drop.", played.GetProperty("rulesInWords")[0].GetString());
        Assert.InRange(played.GetProperty("rollouts").GetInt32(), 10, 25);
    }

    [Fact]
    public async Task Rules_that_call_each_other_in_a_circle_are_refused()
    {
        folder.Write("knack.yaml", Project.Replace("[lift-lid]}", "[lift-lid, fill]}"));
        folder.Write("fill.rules", "uncover, drop");

        Assert.Contains("fill.rules: The skills are circular", (await RunAsync("check")).Exits(1).Error);
    }

    [Fact]
    public async Task Rules_on_recordings_go_on_trial_once_those_are_collected()
    {
        folder.Write("world.yaml", File.ReadAllText(folder["world.yaml"]).Replace("lid: {}", "lid: {recordings: synthetic}"));
        folder.Write("knack.yaml", """
            robot: {model: world.yaml}
            behaviours: {lift-lid: {}}
            sensing: {lid: {}}
            skills: {fill: {basic: drop, success: full, states: [open, closed], rules: fill.rules}}
            """);

        var before = (await RunAsync("show")).Exits(0).Out;
        var after = (await RunAsync("play")).Exits(0).Out;

        Assert.Contains("They wait until 'lid' can be used", before);
        Assert.Contains("The rules of fill.rules stand as written.", after);
    }

    [Fact]
    public async Task Rules_with_an_open_number_cannot_be_run_or_proven_before_play()
    {
        var world = File.ReadAllText(folder["world.yaml"]);
        folder.Write("world.yaml", world.Replace("lift-lid: {", "lift-lid: {parameters: [force], "));
        folder.Write("knack.yaml", Project.Replace("lift-lid: {}", "lift-lid: {parameters: {force: {min: 0, max: 9}}}"));
        folder.Write("fill.rules", "lift-lid(force = ?), drop");

        Assert.Contains("Play it first", (await RunAsync("export fill")).Error);
        Assert.Contains("nothing to prove yet", (await RunAsync("play fill --prove")).Error);
    }

    private Task<ToolResult> RunAsync(string command) => KnackTool.RunAsync(folder.Path, command.Split(' '));
}
