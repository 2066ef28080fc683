using System.Text.Json;
using System.Xml.Linq;
using Knack.Export;

namespace Knack.Cli.Tests.Pins;

public sealed class PinnedKindsTests
{
    private const string Tapping = """
        behaviours:
          tap: {parameters: {count: {min: 1, max: 6, step: 1}, tip: {choices: [soft, hard]}}}
        skills:
          fill:
            basic: drop
            success: done
            rules: fill.rules
            arguments: {slot: {min: 0, max: 200}, size: {choices: [small, large]}}
        """;

    private const string TappingRules = "If size is large: tap(count = slot / 50, tip = hard), drop\nOtherwise: drop";

    private const string Turning = """
        behaviours: {turn: {parameters: {degrees: {min: -180, max: 180}}}}
        sensing: {camera: {measures: {part: {type: pose, taught: [1, 0, 0, 0]}}}}
        skills: {fill: {basic: drop, success: done, rules: fill.rules}}
        """;

    [Fact]
    public async Task A_pin_keeps_its_ranges_and_choices_when_the_project_widens_and_reorders_them()
    {
        using var bench = new Workbench(Tapping, TappingRules);
        Assert.Equal(3, bench.Pin().GetProperty("format").GetInt32());
        bench.Edit("max: 200", "max: 300");
        bench.Edit("[soft, hard]", "[hard, felt, soft]");
        bench.Edit("[small, large]", "[large, huge, small]");

        var sent = await bench.RunAsync(("slot", 130), ("size", "large"));
        var far = await Assert.ThrowsAsync<InputException>(() => bench.RunAsync(("slot", 250), ("size", "large")));
        await Assert.ThrowsAsync<InputException>(() => bench.RunAsync(("slot", 130), ("size", "huge")));

        using var project = bench.Load();
        Assert.Equal("""{"count":3,"tip":"hard"}""", sent[0].Args?.GetRawText());
        Assert.Contains("must be 0 to 200", far.Message);
        Assert.Contains("The pin was made for 'slot' being 0 to 200", string.Concat(project.Agent.WarningsToRun("fill")));
    }

    [Theory]
    [InlineData("max: 200", "max: 100", "'slot' of 'fill' no longer has all the pin's values, 0 to 200")]
    [InlineData("max: 200", "max: 200, step: 1", "'slot' of 'fill' no longer has all")]
    [InlineData("[small, large]", "[small, huge]", "'size' of 'fill' no longer has all")]
    [InlineData("slot: {min: 0, max: 200}, ", "", "'slot' of 'fill' is gone")]
    [InlineData("{slot:", "{row: {min: 0, max: 1}, slot:", "has the new argument 'row'")]
    [InlineData("step: 1", "step: 2.5", "'tap' has other 'parameters'")]
    [InlineData("[soft, hard]", "[soft, felt]", "'tap' has other 'parameters'")]
    [InlineData("{choices: [soft, hard]}", "{min: 0, max: 1}", "'tap' has other 'parameters'")]
    public async Task An_edit_that_takes_values_away_contradicts_the_pin(string before, string after, string cause)
    {
        using var bench = new Workbench(Tapping, TappingRules);
        bench.Pin();
        bench.Edit(before, after);

        var error = await Assert.ThrowsAsync<InputException>(() => bench.RunAsync(("slot", 50), ("size", "small")));

        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData("", "", 2)]
    [InlineData(", scale: log", "", 3)]
    [InlineData("", ", minimise: time", 3)]
    public async Task A_pin_has_the_keys_of_format_3_only_if_it_needs_them(string ofParameter, string ofSkill, int format)
    {
        using var bench = new Workbench(
            $"behaviours: {{tap: {{parameters: {{force: {{min: 1, max: 6{ofParameter}}}}}}}}}\n"
                + $"skills: {{fill: {{basic: drop, success: done, rules: fill.rules{ofSkill}}}}}",
            "Always: tap(force = 2), drop");
        await bench.PlayAsync(3);

        var pin = bench.Pin();

        string[] newKeys = ["secondsPerRun", "arguments", "varied", "poses", "step\"", "choices", "isLogarithmic"];
        Assert.Equal(format, pin.GetProperty("format").GetInt32());
        Assert.Equal(format == 3, newKeys.Any(pin.GetRawText().Contains));
    }

    [Fact]
    public async Task A_quicker_policy_is_better_than_a_pin_from_before_minimise()
    {
        using var bench = new Workbench(
            """
            robot: {model: world.yaml}
            skills: {fill: {basic: {name: grasp, parameters: {speed: {min: 0.1, max: 1, taught: 0.2}}}, success: done}}
            """,
            "");
        bench.Folder.Write("world.yaml", """
            states: [lying, held]
            start: lying
            behaviours: {grasp: {parameters: [speed], when: {speed: {max: 0.8}}, effects: {lying: held}, duration: 4 / speed}}
            checks: {done: held}
            """);
        (await bench.KnackAsync("play")).Exits(0);
        var speed = (await bench.RunAsync())[0].Values["speed"];
        bench.Pin();
        bench.Edit("success: done", "success: done, minimise: time");

        (await bench.KnackAsync("play")).Exits(0);

        using var project = bench.Load();
        var pin = project.Agent.Report("fill").Pin;
        Assert.True(pin.BetterKnown);
        Assert.InRange(pin.SecondsPerRun.Value, 4 / speed - 0.01, 4 / speed + 2);
    }

    [Fact]
    public async Task A_pin_and_the_exports_keep_the_orientation_from_which_turns_are_counted()
    {
        using var bench = new Workbench(Turning, "Always: turn(degrees = -part_yaw), drop");

        // It points down, and is turned by 30° about its own z.
        bench.Answer = PoseAnswer(new(0, 0, 0, Math.Cos(Math.PI / 12), -Math.Sin(Math.PI / 12), 0, 0));
        Assert.Equal(3, bench.Pin().GetProperty("format").GetInt32());
        bench.Edit(", taught: [1, 0, 0, 0]", "");

        var sent = await bench.RunAsync();

        using var project = Knack.Projects.Project.LoadToRun(bench.Folder.Path, "fill");
        var export = project.Agent.Export("fill");
        var inJson = JsonElement.Parse(PolicyJson.Write(export)).GetProperty("skills")[0].GetProperty("sensingActions")[0];
        var inTree = XDocument.Parse(BehaviourTree.Write(export)).Descendants("Measure").Single().Attribute("poses").Value;
        var expected = JsonElement.Parse("""
            [{"name": "part", "taught": [1, 0, 0, 0], "axis": "z", "symmetry": 1, "symmetryAxis": "z", "from": null,
              "alongSensor": false}]
            """);
        Assert.Equal(-30, sent[0].Values["degrees"], 1e-6);
        Assert.True(JsonElement.DeepEquals(expected, inJson.GetProperty("poses")));
        Assert.True(JsonElement.DeepEquals(expected, JsonElement.Parse(inTree["json:".Length..])));
        Assert.Contains("the pose part its taught: [1, 0, 0, 0]", project.Agent.ExportRules("fill"));
    }

    [Theory]
    [InlineData("[1, 0, 0, 0]", "[0, 0, 0, 1]")]
    [InlineData("type: pose", "type: pose, symmetry: 2")]
    [InlineData("part:", "bolt:")]
    public async Task A_pose_that_gives_other_numbers_contradicts_the_pin(string before, string after)
    {
        using var bench = new Workbench(Turning, "Always: turn(degrees = -part_yaw), drop");
        bench.Pin();
        bench.Edit(before, after);

        var error = await Assert.ThrowsAsync<InputException>(() => bench.RunAsync());

        Assert.Contains("no longer has the pose 'part'", error.Message);
    }

    private static Sensation PoseAnswer(MeasuredPose part) =>
        new(new Dictionary<string, double?>()) { Poses = new Dictionary<string, MeasuredPose?> { ["part"] = part } };
}
