using System.Text.Json;
using Knack.Cli.Tests.Attach;

namespace Knack.Cli.Tests.Line;

/// <summary>A skill with arguments, choices and a pose, through each command.</summary>
public sealed class ArgumentCommandTests : IDisposable
{
    private const string Skill = """
        sensing: {camera: {measures: {part: {type: pose}}}}
        skills:
          place:
            arguments: {slot: {min: -2, max: 6, step: 1, taught: 2}, side: {choices: [left, "=right"]}}
            basic: {name: push, parameters: {distance: {min: -200, max: 400}, tool: {choices: [hard, soft]}}}
            success: in-slot
            rules: place.rules
        """;

    private readonly TempFolder folder = new();

    public ArgumentCommandTests()
    {
        folder.Write("knack.yaml", $"robot: {{model: world.yaml}}\n{Skill}");
        folder.Write("place.rules", "Always: push(distance = 50 * slot - part_x, tool = soft)");
        folder.Write("world.yaml", """
            states: [lying]
            measures: {x: {start: 10}}
            arguments: {slot: {}, side: {choices: [left, "=right"]}}
            behaviours:
              push:
                parameters: {distance: {}, tool: {choices: [soft, hard]}}
                changes: {x: {by: distance, when: {tool: soft}}}
                duration: 2
            sensing: {camera: {measures: {part: {pose: {x: x}}}}}
            checks: {in-slot: {when: {x - 50 * slot: [-5, 5]}}}
            """);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--with side=left", "'slot' of 'place' must be -2 to 6 in steps of 1, and was not given")]
    [InlineData("--basic-only --with side=left", "was not given")]
    [InlineData("--with side=left --with slot=7", "but is '7'")]
    [InlineData("--with side=left --with slot=2.5", "but is '2.5'")]
    [InlineData("--with side=left --with slot=NaN", "but is 'NaN'")]
    [InlineData("--with side=0 --with slot=2", "must be one of left, =right")]
    [InlineData("--with side=left --with slit=2", "Did you mean 'slot'?")]
    [InlineData("--with side=left --with slot=2 --with slot=2", "'slot' is given twice")]
    [InlineData("--with side=left --with 2", "as NAME=VALUE")]
    public async Task A_wrong_argument_is_refused_before_the_robot_is_started(string options, string cause)
    {
        // Starting this robot would be a fault, with another status.
        folder.Write("knack.yaml", $"robot: {{process: [./absent]}}\n{Skill}");

        var result = (await folder.KnackAsync(["run", "place", .. options.Split(' ')])).Exits(2);

        Assert.Contains(cause, result.Error);
        Assert.Contains("knack run place --with slot=2 --with side=left", result.Error);
    }

    [Fact]
    public async Task All_runs_get_the_arguments_and_the_history_gives_them_in_every_form()
    {
        string[] run = ["run", "place", "--with", "slot=-1", "--with", "side==right", "--times", "2", "--reset", "--record"];
        Assert.Contains("2 of 2 runs succeeded", (await folder.KnackAsync(run)).Exits(0).Out);

        var json = (await folder.KnackAsync("history", "--steps", "--json")).Json[1];

        Assert.Equal("""{"slot":-1,"side":"=right"}""", Compact(json.GetProperty("arguments")));
        Assert.Equal(
            """[{"name":"push","numbers":{"distance":-60},"choices":{"tool":"soft"}}]""", Compact(json.GetProperty("values")));
        Assert.Matches(@"\[10,0,0,-?0,-?0,-?0,-?1\]", Compact(json.GetProperty("steps")[1].GetProperty("poses")));
        Assert.Matches("slot = -1, side = =right .* tool soft", (await folder.KnackAsync("history")).Out);
        Assert.Contains("place with slot = -1", (await folder.KnackAsync("history", "--id", "1")).Out);
        var csv = (await folder.KnackAsync("history", "--csv")).Out.TrimEnd().Split('\n');
        Assert.EndsWith(",arguments", csv[0]);
        Assert.EndsWith(",'{''slot'':-1,''side'':''=right''}'".Replace('\'', '"'), csv[1]);
    }

    [Fact]
    public async Task Show_gives_the_declarations_and_the_seconds_of_a_run()
    {
        (await folder.KnackAsync("play", "--prove")).Exits(0);

        var text = (await folder.KnackAsync("show")).Out;
        var json = (await folder.KnackAsync("show", "--json")).Json.GetProperty("skills")[0];

        Assert.Contains("arguments: slot (-2 to 6 in steps of 1), side (one of left, =right)", text);
        Assert.Matches(@"A run takes [\d.]+ s\.", text);
        Assert.Equal(3, json.GetProperty("secondsPerRun").GetDouble(), 6);
        Assert.Equal(
            ["""{"min":-2,"max":6,"step":1,"scale":"linear","taught":2}""", """{"choices":["left","=right"],"taught":null}"""],
            json.GetProperty("arguments").EnumerateObject().Select(each => Compact(each.Value)));
    }

    [Fact]
    public async Task Listen_runs_a_skill_only_with_its_arguments_and_a_stop_among_them_still_stops()
    {
        const string Typed = "side=stop place\nplace\nplace slot=9 side=left\nplease place side=left slot=3\n";

        var result = (await KnackTool.FinishAsync(KnackTool.Start(folder.Path, "listen", "--json"), Typed)).Exits(1);

        Assert.Equal(
            ["stopped ", "nothing aborted", "nothing aborted", "ran success"],
            result.Json.EnumerateArray().Select(turn => $"{turn.GetProperty("reaction")} {turn.GetProperty("outcome")}"));
        Assert.Contains("was not given. Nothing was moved. Example: type 'place slot=2 side=left'.", result.Error);
    }

    [Fact]
    public async Task Attach_describes_the_arguments_and_refuses_wrong_ones_without_a_request_to_the_robot()
    {
        using var caller = new Caller(folder);

        var description = await caller.ResultAsync("describe");
        await caller.ErrorAsync(2, "run", new { skill = "place", reset = true, arguments = new { slot = 9, side = "left" } });
        await caller.ErrorAsync(-32602, "run", new { skill = "place", arguments = new { slot = (int[])[1] } });
        await caller.ErrorAsync(-32602, "run", new { skill = "place", arguments = "slot=1" });

        Assert.Equal(6, (int)description["arguments"]["place"]["slot"]["max"]);
        Assert.Empty(caller.Heard);
    }

    private static string Compact(JsonElement json) => JsonSerializer.Serialize(json);
}
