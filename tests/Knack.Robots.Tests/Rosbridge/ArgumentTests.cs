using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

/// <summary>A skill's arguments, the kinds of parameter, and the seconds that a reply reports.</summary>
public sealed class ArgumentTests
{
    private static readonly Skill Place = Cell.Repertoire.Skills[0] with
    {
        Arguments = [new("slot", 1, 6) { Step = 1 }, new("depth", 0, 5), Parameter.OfChoices("tool", ["soft", "hard"])],
    };

    private static readonly Repertoire Line = Cell.Repertoire with { Skills = [Place] };

    private static readonly Dictionary<string, ArgumentValue> Given = new() { ["slot"] = 3, ["depth"] = 2, ["tool"] = "hard" };

    [Fact]
    public async Task An_argument_goes_only_where_its_placeholder_stands_and_in_the_type_of_its_values()
    {
        await using var cell = new Cell { Offered = Line };
        cell.Bridge.Services["/reset"] = cell.Bridge.Services["/held"] = _ => Task.FromResult("""{"success": true}""");
        var robot = await cell.ConnectAsync(
            "reset: {service: /reset, args: {state: $state, goal: {slot: $slot, depth: $depth}}}",
            "checks: {held: {service: /held, args: {name: $name, tools: [$tool]}}}");

        await robot.ResetWithArgumentsAsync("grasp", "head", Given, Token);
        await robot.CheckWithArgumentsAsync("held", Given, Token);

        Assert.Equal("""{"state":"head","goal":{"slot":3,"depth":2.0}}""", ArgsOf(cell, "/reset"));
        Assert.Equal("""{"name":"held","tools":["hard"]}""", ArgsOf(cell, "/held"));
        Assert.Contains("needs a value for the argument 'tool'", await FaultAsync(robot.CheckAsync("held", Token)));
    }

    [Fact]
    public async Task A_trigger_gets_no_argument_and_the_look_up_notes_that_nothing_is_told_it()
    {
        await using var cell = new Cell { Offered = Line with { Sensing = [] } };
        cell.Bridge.StartRosapi();
        cell.Bridge.Trigger("/reset");
        var robot = await cell.ConnectAsync("sensing: {}", "checks: {held: {service: /held, args: {a: $slot, b: $tool}}}");

        await robot.ResetWithArgumentsAsync("grasp", null, Given, Token);
        var findings = (await robot.ProbeAsync(Ample, Token)).Select(finding => $"{finding}");

        Assert.Equal("{}", ArgsOf(cell, "/reset"));
        Assert.Contains("$depth", Assert.Single(findings, text => text.Contains("argument")));
    }

    [Theory]
    [InlineData("reset: {service: /reset, args: {a: $solt}}", "Did you mean '$slot'?")]
    [InlineData("reset: {states: {head: {service: /head, args: {a: $solt}}}}", "Did you mean '$slot'?")]
    [InlineData("reset: {service: /reset, args: {a: $slot}}", "no argument of 'other'")]
    [InlineData("checks: {held: {service: /held, args: {a: $state}}}", "'$state' is no argument of 'grasp'")]
    [InlineData("checks: {held: {topic: /held, type: a/B, seconds: took}}", "takes no 'seconds'")]
    [InlineData("stop: {service: /stop, seconds: took}", "Unknown key 'seconds'")]
    public void A_placeholder_that_a_skill_cannot_fill_and_a_misplaced_key_are_refused(string line, string words)
    {
        var repertoire = Line with { Skills = [Place, new("other", Behaviour.Void, "held")] };

        Assert.Contains(words, Assert.Throws<InputException>(() => Settings(repertoire, line)).Message);
    }

    [Fact]
    public async Task Counts_go_as_whole_numbers_and_choices_as_they_are_listed()
    {
        var tap = Push with
        {
            Parameters =
            [
                new("count", 1, 6) { Step = 1 }, new("force", 0, 4) { Step = 0.5 }, Parameter.OfChoices("tool", ["soft", "hard"]),
                Parameter.OfChoices("slow", ["false", "true"]), Parameter.OfChoices("size", ["8", "12"]),
            ],
        };
        await using var cell = new Cell { Offered = Cell.Repertoire with { Behaviours = [tap] } };
        cell.Bridge.Services["/push"] = _ => Task.FromResult("{}");
        var robot = await cell.ConnectAsync("behaviours: {push: {service: /push, args: {head: {kind: $tool}}}}");

        await robot.BehaveAsync(tap.With(tap.Parameters.ToDictionary(each => each.Name, _ => 1.0)), Token);

        Assert.Equal("""{"head":{"kind":"hard"},"count":1,"force":1.0,"slow":true,"size":12}""", ArgsOf(cell, "/push"));
    }

    [Theory]
    [InlineData("2500.5")]
    [InlineData("""{"sec": 2500, "nanosec": 500000000}""")]
    [InlineData("""{"secs": 2500, "nsecs": 500000000}""")]
    public async Task The_seconds_that_a_reply_reports_take_the_place_of_the_real_ones_only_if_their_field_is_named(string took)
    {
        await using var cell = new Cell();
        cell.Bridge.Services["/push"] = cell.Bridge.Services["/held"] =
            _ => Task.FromResult($$"""{"success": true, "seconds": {{took}} }""");
        var robot = await cell.ConnectAsync("behaviours: {push: {service: /push, seconds: seconds}}");

        var start = robot.Clock.GetTimestamp();
        await robot.BehaveAsync(Push, Token);
        var moved = robot.Clock.GetElapsedTime(start).TotalSeconds;
        await robot.CheckAsync("held", Token);

        Assert.Equal(2500.5, moved);
        Assert.InRange(robot.Clock.GetElapsedTime(start).TotalSeconds - moved, 1e-7, 600);
    }

    private static string ArgsOf(Cell cell, string service) => Assert.Single(cell.Bridge.CallsOf(service))["args"].ToJsonString();
}
