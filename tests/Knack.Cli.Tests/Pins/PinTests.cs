using System.Text;
using System.Text.Json;
using Knack.Cli.Tests.Attach;
using Knack.Projects;
using Knack.Storage;

namespace Knack.Cli.Tests.Pins;

public sealed class PinTests : IDisposable
{
    private const string World = """
        states: [open, closed, filled]
        start: [open, closed]
        behaviours: {lift-lid: {effects: {closed: open}}, pry: {}, drop: {effects: {open: filled}}}
        sensing: {lid: {}}
        checks: {full: filled}
        """;

    private const string Box = """
        robot: {model: world.yaml}
        behaviours: {lift-lid: {args: {speed: 1}}, pry: {}}
        sensing: {lid: {reports: [open, closed, filled]}}
        skills: {fill: {basic: drop, success: full, forbidden: {lift-lid: [open]}}}
        """;

    private const string Felt = """
        motions: {drop: {demonstrations: [drop.csv]}}
        behaviours: {toggle: {}}
        sensing: {knock: {}}
        skills: {place: {basic: drop, success: in-box, states: [open, closed]}}
        """;

    private readonly TempFolder folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Runs_listening_and_exports_keep_to_the_pin_whatever_is_forgotten_until_it_is_undone()
    {
        await PinBoxAsync();
        var before = (await KnackAsync("export fill")).Out;

        (await KnackAsync("forget fill")).Exits(0);

        var run = (await KnackAsync("run fill --reset --times 20")).Exits(0);
        var heard = await KnackTool.FinishAsync(KnackTool.Start(folder.Path, "listen", "--reset"), "fill\n");
        Assert.Contains("closed -> lift-lid -> success", run.Out);
        Assert.Equal("", run.Error);
        Assert.Contains("-> success", heard.Exits(0).Out + heard.Error);
        Assert.Equal(before, (await KnackAsync("export fill")).Out);
        Assert.Contains("Runs follow the pin", (await KnackAsync("show")).Out);
        (await KnackAsync("pin fill --undo")).Exits(0);
        Assert.Contains("Play it first", (await KnackAsync("run fill")).Exits(2).Error);
        Assert.False((await ShowAsync()).GetProperty("pinned").GetBoolean());
    }

    [Fact]
    public async Task Show_says_when_play_has_repaired_what_the_pin_gets_wrong()
    {
        await PinBoxAsync();
        var fresh = (await ShowAsync()).GetProperty("pin");
        Assert.Equal((true, false), (fresh.GetProperty("current").GetBoolean(), fresh.GetProperty("betterKnown").GetBoolean()));

        folder.Write("world.yaml", World.Replace(
            "lift-lid: {effects: {closed: open}}, pry: {}", "pry: {effects: {closed: open}}, lift-lid: {}"));
        (await KnackAsync("run fill --reset --record --times 40 --seed 1")).Exits(1);
        await KnackAsync("forget lift-lid");
        (await KnackAsync("play")).Exits(0);
        (await KnackAsync("run fill --reset --times 40 --seed 2")).Exits(1);

        Assert.True((await ShowAsync()).GetProperty("pin").GetProperty("betterKnown").GetBoolean());
        Assert.Contains("Something better than the pin is known", (await KnackAsync("show")).Out);
        (await KnackAsync("pin fill")).Exits(0);
        (await KnackAsync("run fill --reset --times 20")).Exits(0);
    }

    [Theory]
    [InlineData("speed: 1", "speed: 2", "'lift-lid' has other 'args'")]
    [InlineData("speed: 1}", "speed: 1}, grasps: true", "'lift-lid' has another 'grasps'")]
    [InlineData("speed: 1}", "speed: 1}, parameters: {angle: {min: 0, max: 1}}", "'lift-lid' has other 'parameters'")]
    [InlineData("lift-lid", "raise-lid", "'lift-lid' is gone")]
    [InlineData("basic: drop", "basic: pry", "no longer 'drop'")]
    [InlineData("success: full", "success: operator", "no longer 'full'")]
    [InlineData("basic: drop", "basic: drop, behaviours: [pry]", "'lift-lid' is no longer among the behaviours")]
    [InlineData("{lid:", "{top:", "'lid' is no longer among the sensing actions")]
    [InlineData("open, closed,", "open, shut,", "no longer has the state 'closed'")]
    public async Task An_edit_that_contradicts_the_pin_stops_run_and_export_and_is_shown(
        string before, string after, string cause)
    {
        await PinBoxAsync();

        folder.Write("knack.yaml", Box.Replace(before, after));

        foreach (var refused in (ToolResult[])[await KnackAsync("run fill"), await KnackAsync("export fill")])
        {
            Assert.Contains(cause, refused.Exits(2).Error);
            Assert.Equal("", refused.Out);
        }

        Assert.Contains(cause, (await KnackAsync("show")).Exits(0).Out);
    }

    [Theory]
    [InlineData("[lift-lid]")]
    [InlineData("{lift-lid: [closed]}")]
    public async Task A_new_prohibition_binds_the_pin_and_a_lifted_one_stays(string forbidden)
    {
        await PinBoxAsync();

        folder.Write("knack.yaml", Box.Replace("{lift-lid: [open]}", forbidden));

        var run = (await KnackAsync("run fill --reset --record --times 20 --seed 1")).Exits(1);
        using var project = Project.Load(folder.Path);
        var steps = project.Store.Rollouts.Where(each => each.IsRun).SelectMany(each => each.Steps);
        Assert.Equal([StepResult.Forbidden], steps.Where(step => step.Name == "lift-lid").Select(step => step.Result).Distinct());
        Assert.Contains("new prohibition of 'lift-lid'", run.Error);
        Assert.Contains(project.Agent.ToRun("fill").Guards["lift-lid"], guard => guard.States is ["open"]);
    }

    [Fact]
    public async Task A_state_that_was_added_after_the_pin_is_unfamiliar_to_it()
    {
        await PinBoxAsync();
        folder.Write("knack.yaml", Box.Replace("open, closed,", "open, closed, ajar,"));
        using var project = Project.Load(folder.Path);

        var run = await project.Agent.RunAsync(new DelegateRobot(null, _ => new("ajar"), null, null), "fill", null, Token);

        Assert.Equal(Outcome.Aborted, run.Outcome);
    }

    [Fact]
    public async Task A_pin_keeps_its_motion_and_classifier_needs_no_history_and_stamps_its_runs()
    {
        var (box, first) = (new FeltBox(), await PinFeltAsync());
        Demonstrate(height: 0.5);
        using (var project = Project.Load(folder.Path))
        {
            project.Store.Forget("knock");
            await project.Agent.PlayAsync(new FeltBox { Swapped = true }.Robot, new() { Rollouts = 5 }, Token);
        }

        File.Move(folder["drop.csv"], folder["away.csv"]);
        using (var project = Project.LoadToRun(folder.Path, "place"))
        {
            for (var i = 0; i < 10; i++)
            {
                var run = await project.Agent.RunAsync(box.Robot, "place", new() { Reset = true, Record = true }, Token);
                Assert.Equal(Outcome.Success, run.Outcome);
                Assert.Equal((first.Policy.Id, first.Setup.Parts), (run.Policy.Id, run.Setup.Parts));
                Assert.Equal((first.Steps[1].Version, first.Steps[^2].Version), (run.Steps[1].Version, run.Steps[^2].Version));
            }

            Assert.False(project.Store.IsRead);
            project.Store.SavePin("place", null);
            await Assert.ThrowsAsync<InputException>(() => project.Agent.RunAsync(box.Robot, "place", null, Token));
        }

        Assert.Equal(0.1, box.Height, 0.01);
        File.Move(folder["away.csv"], folder["drop.csv"]);
        Assert.DoesNotContain("has not been played since", (await KnackAsync("show")).Exits(0).Out);
    }

    [Fact]
    public async Task Attach_runs_and_reads_with_the_pinned_classifier()
    {
        folder.Write("knack.yaml", Felt.Split('\n', 2)[1]);
        using var caller = new Caller(folder);
        await caller.ResultAsync("play");
        var reading = new { skill = "place", sensing = "knock", recording = caller.Knock(1) };
        var before = await caller.ResultAsync("read", reading);

        (await KnackAsync("pin place")).Exits(0);
        (await KnackAsync("forget knock")).Exits(0);

        Assert.Equal(before.ToJsonString(), (await caller.ResultAsync("read", reading)).ToJsonString());
        Assert.True((bool)(await caller.ResultAsync("run", new { skill = "place", reset = true }))["success"]);
    }

    [Theory]
    [InlineData("\"format\":2,", "\"format\":4,\"news\":[],", "Upgrade Knack")]
    [InlineData("\"maxTries\"", "\"maxTrees\"", "is damaged")]
    [InlineData("\"states\":[\"closed\"]}", "\"states\":[\"closed\"],\"unless\":1}", "is damaged")]
    [InlineData("]}]}", "", "is damaged")]
    public async Task A_pin_that_cannot_be_read_moves_nothing_and_can_be_undone(string before, string after, string advice)
    {
        await PinBoxAsync();
        using (var store = Store.Open(folder["knack.db"]))
        {
            store.SavePin("fill", Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(store.PinOf("fill")).Replace(before, after)));
        }

        Assert.Contains(advice, (await KnackAsync("run fill")).Exits(2).Error);
        Assert.Contains(advice, (await KnackAsync("show")).Exits(0).Out);
        Assert.Contains(advice, (await KnackAsync("check")).Error);
        (await KnackAsync("pin fill --undo")).Exits(0);
        (await KnackAsync("run fill")).Exits(0);
    }

    [Fact]
    public async Task A_pin_of_the_first_format_still_runs()
    {
        folder.Write("world.yaml", World);
        folder.Write("knack.yaml", Box);
        using (var store = Store.Open(folder["knack.db"]))
        {
            store.SavePin(
                "fill", File.ReadAllBytes(Path.Combine(Outside.Repository, "tests/Knack.Cli.Tests/Pins/format-1.json")));
        }

        Assert.Contains("closed -> lift-lid -> success", (await KnackAsync("run fill --reset --times 20")).Exits(0).Out);
    }

    [Fact]
    public async Task Export_and_pin_warn_of_a_change_that_was_not_played()
    {
        folder.Write("world.yaml", World);
        folder.Write("knack.yaml", Box);
        Assert.Contains("Play it first", (await KnackAsync("pin fill")).Exits(2).Error);
        await KnackAsync("play");

        folder.Write("knack.yaml", Box.Replace("speed: 1", "speed: 2"));

        foreach (var command in (string[])["export fill", "pin fill", "run fill"])
        {
            Assert.Contains("'lift-lid' has other arguments", (await KnackAsync(command)).Error);
        }
    }

    private Task<ToolResult> KnackAsync(string command) => folder.KnackAsync(command.Split(' '));

    private async Task<JsonElement> ShowAsync() => (await KnackAsync("show --json")).Exits(0).Json.GetProperty("skills")[0];

    private async Task PinBoxAsync()
    {
        folder.Write("world.yaml", World);
        folder.Write("knack.yaml", Box);
        (await KnackAsync("play")).Exits(0);
        (await KnackAsync("pin fill")).Exits(0);
    }

    /// <returns>A recorded run from just before.</returns>
    private async Task<Rollout> PinFeltAsync()
    {
        folder.Write("knack.yaml", Felt);
        Demonstrate(height: 0.1);
        using var project = Project.Load(folder.Path);
        await project.Agent.PlayAsync(new FeltBox().Robot, null, Token);
        var run = await project.Agent.RunAsync(new FeltBox().Robot, "place", new() { Reset = true, Record = true }, Token);
        (await KnackAsync("pin place")).Exits(0);
        return run;
    }

    private void Demonstrate(double height) => folder.Write("drop.csv", "time,z\n" + string.Concat(Enumerable.Range(0, 51)
        .Select(row => FormattableString.Invariant($"{row / 50.0},{height * (1 - Math.Cos(Math.PI * row / 50)) / 2}\n"))));
}
